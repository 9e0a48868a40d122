#pragma once

#include <cstdint>
#include <string>

#include "lang/ids.hpp"
#include "lang/text/source.hpp"

/// In C, what was never written has no value. In its place stands a word that says where it comes
/// from, and that is copied like any other; see "Memory" in docs/architecture.md.
///
///     tag: 36 | part: 20 | origin: 8
///
/// `part` is zero unless some of its bytes do have values, which a vm::PartialValues then keeps.
namespace interleave::lang {

/// What leaves memory unwritten.
struct Origin {
    enum class Kind : std::uint8_t { Local, Heap, Result };

    Kind kind = Kind::Local;
    /// Of the local, the block or the function.
    std::string name;
    Span span;
};

/// It fits in each unwritten byte of memory.
enum class OriginId : std::uint8_t {};
/// Stands for all that a very large program has beyond those that can be numbered.
constexpr auto kUnknownOrigin = id_at<OriginId>(UINT8_MAX);

namespace unwritten_bits {
constexpr Word kTag = 0x5C9E37D15;
constexpr int kTagShift = 28;
constexpr int kPartShift = 8;
constexpr std::uint32_t kParts = 1U << 20U;
}  // namespace unwritten_bits

[[nodiscard]] constexpr bool is_unwritten(Word word) {
    return word >> unwritten_bits::kTagShift == unwritten_bits::kTag;
}
[[nodiscard]] constexpr Word unwritten_from(OriginId origin, std::uint32_t part = 0) {
    return unwritten_bits::kTag << unwritten_bits::kTagShift |
           Word{part} << unwritten_bits::kPartShift | static_cast<Word>(origin);
}
[[nodiscard]] constexpr OriginId origin_of(Word unwritten) {
    return static_cast<OriginId>(unwritten & UINT8_MAX);
}
[[nodiscard]] constexpr std::uint32_t part_of(Word unwritten) {
    return static_cast<std::uint32_t>(unwritten >> unwritten_bits::kPartShift) &
           (unwritten_bits::kParts - 1);
}
/// What any calculation with it gives.
[[nodiscard]] constexpr Word spoilt_by(Word unwritten) {
    return unwritten_from(origin_of(unwritten));
}

}  // namespace interleave::lang
