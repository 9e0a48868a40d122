#ifdef __EMSCRIPTEN__

#include <emscripten/threading.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cmath>
#include <cstdint>
#include <optional>
#include <ratio>

#include "sync/os.hpp"

namespace interleave::sync::os {
namespace {

using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

/// A browser tells no thread its processor time, so time awake stands for it.
thread_local Clock::time_point counted_from = Clock::now();

void* address_of(const WaitWord& word) {
    return const_cast<WaitWord*>(&word);
}

void doze() {
    const WaitWord never{0};
    wait(never, 0, std::chrono::microseconds(1));
}

}  // namespace

void wait(const WaitWord& word, std::uint32_t expected,
          std::optional<std::chrono::nanoseconds> timeout) {
    const Clock::duration awake = thread_cpu_time();
    emscripten_futex_wait(address_of(word), expected,
                          timeout ? Milliseconds(*timeout).count() : INFINITY);
    counted_from = Clock::now() - awake;
}

void wake_one(const WaitWord& word) {
    emscripten_futex_wake(address_of(word), 1);
}

void wake_all(const WaitWord& word) {
    emscripten_futex_wake(address_of(word), INT_MAX);
}

void yield() {
    // A worker can give up its core only by sleeping, which takes as long as many trials do. So
    // most calls just pause, and a wait that goes on comes to a sleep.
    constexpr unsigned kCallsPerSleep = 256;
    thread_local unsigned calls = 0;
    ++calls % kCallsPerSleep == 0 ? doze() : relax();
}

bool has_threads() {
    static const bool has = emscripten_has_threading_support() != 0;
    return has;
}

unsigned usable_cores() {
    return static_cast<unsigned>(std::max(1, emscripten_num_logical_cores()));
}

bool pin_to_core(unsigned /*index*/) {
    return false;
}

void move_to_another_core() {
    // Where a thread wakes is the system's choice, and it prefers an idle core.
    doze();
}

std::chrono::nanoseconds thread_cpu_time() {
    const Clock::time_point from = counted_from;
    return Clock::now() - from;
}

}  // namespace interleave::sync::os

#endif
