#include "lang/program/operators.hpp"

#include <array>
#include <compare>

namespace interleave::lang {
namespace {

template <typename Number>
std::optional<Word> compare(Operator op, Number a, Number b) {
    if (!is_comparison(op)) return a == 0;
    const std::partial_ordering order = a <=> b;
    if (order == std::partial_ordering::unordered) return op == Operator::NotEqual;
    return apply_signed(op, std::is_gt(order), std::is_lt(order), 64);
}

template <typename Real>
std::optional<Word> apply_real(Operator op, Real a, Real b) {
    switch (op) {
        case Operator::None: return word_of(a);
        case Operator::Add: return word_of(a + b);
        case Operator::Subtract: return word_of(a - b);
        case Operator::Multiply: return word_of(a * b);
        case Operator::Divide: return word_of(a / b);
        case Operator::Negate: return word_of(-a);
        default: return compare(op, a, b);
    }
}

std::optional<Word> apply_unsigned(Operator op, std::uint64_t a, std::uint64_t b, unsigned bits) {
    if (is_comparison(op)) return compare(op, a, b);
    if (op == Operator::ShiftRight) return a >> (b & (bits - 1));
    if (op != Operator::Divide && op != Operator::Remainder)
        return apply_signed(op, static_cast<Word>(a), static_cast<Word>(b), bits);
    if (b == 0) return std::nullopt;
    return op == Operator::Divide ? a / b : a % b;
}

}  // namespace

std::string_view spelling_of(Operator op) {
    static constexpr std::array<std::string_view, index_of(Operator::Complement) + 1> kSpellings{
        "",   "+",  "-", "*",  "/", "%",  "&",  "|",  "^", "<<", ">>",
        "==", "!=", "<", "<=", ">", ">=", "&&", "||", "-", "!",  "~"};
    return kSpellings[index_of(op)];
}

std::optional<Word> apply_wide(Operator op, Word a, Word b, Scalar scalar) {
    if (scalar == Scalar::Double) return apply_real(op, real_of(a, scalar), real_of(b, scalar));
    if (scalar == Scalar::Float) {
        return apply_real(op, static_cast<float>(real_of(a, scalar)),
                          static_cast<float>(real_of(b, scalar)));
    }
    if (scalar == Scalar::Long) return apply_signed(op, a, b, 64);
    const std::optional<Word> bits = apply_unsigned(
        op, static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b), 8 * size_of(scalar));
    return bits ? std::optional(from_bits(*bits, scalar)) : std::nullopt;
}

}  // namespace interleave::lang
