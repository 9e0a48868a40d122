#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "lang/ids.hpp"
#include "lang/program/unwritten.hpp"

namespace interleave::lang {

/// What a Word holds. Signed integers are kept sign-extended, all else zero-extended, so that equal
/// values are equal words.
enum class Scalar : std::uint8_t {
    Bool,
    Char,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    Unsigned,
    Long,
    UnsignedLong,
    Pointer,
    Float,
    Double,
};

[[nodiscard]] constexpr bool is_floating(Scalar scalar) {
    return scalar >= Scalar::Float;
}
[[nodiscard]] constexpr bool is_integer(Scalar scalar) {
    return scalar <= Scalar::UnsignedLong;
}
[[nodiscard]] constexpr bool is_signed(Scalar scalar) {
    return scalar == Scalar::Char || scalar == Scalar::Short || scalar == Scalar::Int ||
           scalar == Scalar::Long;
}
[[nodiscard]] constexpr std::uint32_t size_of(Scalar scalar) {
    constexpr auto kSizes = std::to_array<std::uint8_t>({1, 1, 1, 2, 2, 4, 4, 8, 8, 8, 4, 8});
    return kSizes[index_of(scalar)];
}

/// The value whose low bytes are those of `bits`.
[[nodiscard]] constexpr Word from_bits(Word bits, Scalar scalar) {
    const unsigned spare = 64 - 8 * size_of(scalar);
    const std::uint64_t high = static_cast<std::uint64_t>(bits) << spare;
    return is_signed(scalar) ? static_cast<Word>(high) >> spare : static_cast<Word>(high >> spare);
}

[[nodiscard]] constexpr double real_of(Word value, Scalar floating) {
    return floating == Scalar::Double
               ? std::bit_cast<double>(value)
               : static_cast<double>(std::bit_cast<float>(static_cast<std::uint32_t>(value)));
}
[[nodiscard]] constexpr Word word_of(double value) {
    return std::bit_cast<Word>(value);
}
[[nodiscard]] constexpr Word word_of(float value) {
    return std::bit_cast<std::uint32_t>(value);
}

/// The same, for a word that may be unwritten.
[[nodiscard]] constexpr Word as_scalar(Word word, Scalar scalar) {
    return is_unwritten(word) ? word : from_bits(word, scalar);
}

/// As a cast does. A number too large for an integer type gives what x86-64 gives.
[[nodiscard]] Word converted(Word value, Scalar from, Scalar to);

/// Whether `converted` leaves every word as it is.
[[nodiscard]] constexpr bool converts_for_free(Scalar from, Scalar to) {
    if (from == to) return true;
    if (is_floating(from) || is_floating(to) || to == Scalar::Bool) return false;
    return from == Scalar::Bool || size_of(to) == 8 ||
           (size_of(to) > size_of(from) && (is_signed(to) || !is_signed(from)));
}

}  // namespace interleave::lang
