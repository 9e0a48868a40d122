#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "lang/program/scalar.hpp"

namespace interleave::lang {

enum class Operator : std::uint8_t {
    None,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
    Negate,
    Not,
    Complement,
};

[[nodiscard]] std::string_view spelling_of(Operator op);

[[nodiscard]] constexpr bool is_comparison(Operator op) {
    return op >= Operator::Equal && op <= Operator::GreaterEqual;
}

[[nodiscard]] constexpr bool gives_bool(Operator op) {
    return is_comparison(op) || op == Operator::And || op == Operator::Or || op == Operator::Not;
}

/// In 64 bits, with shifts as for a type of `bits`.
[[nodiscard]] constexpr std::optional<Word> apply_signed(Operator op, Word a, Word b,
                                                         unsigned bits) {
    // Unsigned arithmetic wraps, where signed would be undefined.
    const auto x = static_cast<std::uint64_t>(a);
    const auto y = static_cast<std::uint64_t>(b);
    switch (op) {
        case Operator::None: return a;
        case Operator::Add: return static_cast<Word>(x + y);
        case Operator::Subtract: return static_cast<Word>(x - y);
        case Operator::Multiply: return static_cast<Word>(x * y);
        case Operator::Divide:
            if (b == 0) return std::nullopt;
            return b == -1 ? static_cast<Word>(0U - x) : a / b;
        case Operator::Remainder:
            if (b == 0) return std::nullopt;
            return b == -1 ? 0 : a % b;
        case Operator::BitAnd: return a & b;
        case Operator::BitOr: return a | b;
        case Operator::BitXor: return a ^ b;
        case Operator::ShiftLeft: return static_cast<Word>(x << (y & (bits - 1)));
        case Operator::ShiftRight: return a >> (y & (bits - 1));
        case Operator::Equal: return a == b;
        case Operator::NotEqual: return a != b;
        case Operator::Less: return a < b;
        case Operator::LessEqual: return a <= b;
        case Operator::Greater: return a > b;
        case Operator::GreaterEqual: return a >= b;
        case Operator::And: return a != 0 && b != 0;
        case Operator::Or: return a != 0 || b != 0;
        case Operator::Negate: return static_cast<Word>(0U - x);
        case Operator::Not: return a == 0;
        case Operator::Complement: return ~a;
    }
    return a;
}

[[nodiscard]] std::optional<Word> apply_wide(Operator op, Word a, Word b, Scalar scalar);

/// The one definition of arithmetic, for constants, the model and real threads. `scalar` is the
/// type of `a`. Unary operators ignore `b`, and None gives `a`. Empty on a whole division by zero.
[[nodiscard]] inline std::optional<Word> apply(Operator op, Word a, Word b, Scalar scalar) {
    if (scalar > Scalar::Int) return op == Operator::None ? a : apply_wide(op, a, b, scalar);
    const std::optional<Word> value = apply_signed(op, a, b, 32);
    return value ? std::optional<Word>(static_cast<std::int32_t>(*value)) : std::nullopt;
}

/// Whether C leaves the result undefined: it is too large for a signed type, or is of a shift by a
/// count that the type does not allow.
[[nodiscard]] inline bool overflows(Operator op, Word a, Word b, Scalar scalar) {
    const bool is_narrow = scalar <= Scalar::Unsigned;
    if (op == Operator::ShiftLeft || op == Operator::ShiftRight)
        return b < 0 || b >= (is_narrow ? 32 : 64);
    if (scalar > Scalar::Int && scalar != Scalar::Long) return false;
    Word exact = 0;
    bool is_beyond = false;
    switch (op) {
        case Operator::Add: is_beyond = __builtin_add_overflow(a, b, &exact); break;
        case Operator::Subtract: is_beyond = __builtin_sub_overflow(a, b, &exact); break;
        case Operator::Multiply: is_beyond = __builtin_mul_overflow(a, b, &exact); break;
        case Operator::Divide:
        case Operator::Remainder:
            if (b != -1) return false;
            [[fallthrough]];
        case Operator::Negate: is_beyond = __builtin_sub_overflow(Word{0}, a, &exact); break;
        default: return false;
    }
    return is_beyond || (is_narrow && exact != static_cast<std::int32_t>(exact));
}

}  // namespace interleave::lang
