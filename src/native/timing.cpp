#include "native/timing.hpp"

#include <algorithm>
#include <chrono>
#include <ratio>

namespace interleave::native {
namespace {

double counts_per_tick() {
    static const double rate = [] {
        constexpr std::uint64_t kCounts = 100'000;
        // The best of several, as the first are not yet optimised and any may be interrupted.
        std::uint64_t fewest = UINT64_MAX;
        for (int round = 0; round < 20; ++round) {
            const std::uint64_t first = sync::os::ticks();
            count_down(kCounts);
            fewest = std::min(fewest, sync::os::ticks() - first);
        }
        return kCounts / static_cast<double>(std::max(fewest, ticks_in(kCounts / 10)));
    }();
    return rate;
}

}  // namespace

[[gnu::noinline]] void count_down(std::uint64_t from) {
    for (volatile std::uint64_t left = from; left > 0;) left = left - 1;
}

std::uint64_t counts_in(std::uint64_t ticks) {
    return static_cast<std::uint64_t>(static_cast<double>(ticks) * counts_per_tick());
}

double ticks_per_nanosecond() {
    static const double rate = [] {
        using Clock = std::chrono::steady_clock;
        const Clock::time_point start = Clock::now();
        const std::uint64_t first = sync::os::ticks();
        std::chrono::duration<double, std::nano> elapsed{};
        while (elapsed < std::chrono::milliseconds(1)) elapsed = Clock::now() - start;
        return static_cast<double>(sync::os::ticks() - first) / elapsed.count();
    }();
    return rate;
}

}  // namespace interleave::native
