#pragma once

#include <cstddef>
#include <cstdint>

#include "lang/ids.hpp"
#include "lang/limits.hpp"

/// What `rand() % n` may give: any of its values if they are few, else a sample of them.
namespace interleave::vm::chance {

constexpr std::size_t kSamples = 4;

[[nodiscard]] constexpr std::uint64_t range_of(Word n) {
    constexpr std::uint64_t kAllOfRand = std::uint64_t{1} << 31U;
    const std::uint64_t size =
        n < 0 ? 0 - static_cast<std::uint64_t>(n) : static_cast<std::uint64_t>(n);
    return size < kAllOfRand ? size : kAllOfRand;
}
[[nodiscard]] constexpr bool is_sampled(Word n) {
    return range_of(n) > lang::limits::kPicks;
}
/// With an `n` of zero there is one, which fails.
[[nodiscard]] constexpr std::size_t option_count(Word n) {
    return is_sampled(n) ? kSamples : (n == 0 ? 1 : range_of(n));
}
/// The samples are 0, 1, the middle and the last.
[[nodiscard]] constexpr Word value_of(Word n, std::size_t option) {
    if (!is_sampled(n) || option < 2) return static_cast<Word>(option);
    return static_cast<Word>(option == 2 ? range_of(n) / 2 : range_of(n) - 1);
}

}  // namespace interleave::vm::chance
