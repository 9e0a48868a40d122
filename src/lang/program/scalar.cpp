#include "lang/program/scalar.hpp"

namespace interleave::lang {
namespace {

template <typename Real>
Word to_real(Word value, Scalar from) {
    if (is_floating(from)) return word_of(static_cast<Real>(real_of(value, from)));
    return word_of(is_signed(from) ? static_cast<Real>(value)
                                   : static_cast<Real>(static_cast<std::uint64_t>(value)));
}

Word truncated(double real, Scalar to) {
    constexpr double kTwoTo63 = 9223372036854775808.0;
    if (to == Scalar::UnsignedLong && real >= kTwoTo63 && real < 2 * kTwoTo63)
        return static_cast<Word>(static_cast<std::uint64_t>(real));
    if (to <= Scalar::Int && !(real > INT32_MIN && real < INT32_MAX + 1.0)) return INT32_MIN;
    return real >= -kTwoTo63 && real < kTwoTo63 ? static_cast<Word>(real) : INT64_MIN;
}

}  // namespace

Word converted(Word value, Scalar from, Scalar to) {
    if (to == Scalar::Bool) return is_floating(from) ? real_of(value, from) != 0 : value != 0;
    if (to == Scalar::Float) return to_real<float>(value, from);
    if (to == Scalar::Double) return to_real<double>(value, from);
    return from_bits(is_floating(from) ? truncated(real_of(value, from), to) : value, to);
}

}  // namespace interleave::lang
