#include "native/timing.hpp"

#include <chrono>
#include <ratio>

namespace interleave::native {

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
