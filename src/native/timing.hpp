#pragma once

#include <cstddef>
#include <cstdint>

#include "sync/os.hpp"

namespace interleave::native {

/// Keeps apart what different cores write. Two lines, as processors fetch them in pairs.
constexpr std::size_t kCacheLine = 128;

/// Measured once, in about a millisecond.
[[nodiscard]] double ticks_per_nanosecond();

[[nodiscard]] inline std::uint64_t ticks_in(std::uint64_t nanoseconds) {
    return static_cast<std::uint64_t>(static_cast<double>(nanoseconds) * ticks_per_nanosecond());
}

/// Pushes a line out of every cache, where a program may do that.
inline void evict([[maybe_unused]] const void* line) {
#ifdef __SSE2__
    __builtin_ia32_clflush(line);
#endif
}

/// Touches no memory, so it orders nothing.
inline void spin_until(std::uint64_t tick) {
    while (sync::os::ticks() < tick) {
    }
}

// Where the clock is too coarse to time that, counting does.
[[nodiscard]] std::uint64_t counts_in(std::uint64_t ticks);
void count_down(std::uint64_t from);

inline void spin_for(std::uint64_t ticks) {
    sync::os::kIsInBrowser ? count_down(counts_in(ticks)) : spin_until(sync::os::ticks() + ticks);
}

}  // namespace interleave::native
