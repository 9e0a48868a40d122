#include "sync/wait.hpp"

namespace interleave::sync {
namespace {

constexpr unsigned kLockRounds = 4;
constexpr unsigned kFirstLockPauses = 16;
constexpr unsigned kHandOverLooks = 40;
constexpr unsigned kHandOverYields = 6;

thread_local SleepObserver* installed_observer = nullptr;

void wait_in_kernel(const Sleep& sleep, const Limit& limit) {
    std::optional<std::chrono::nanoseconds> timeout;
    if (limit.deadline) timeout = *limit.deadline - Clock::now();
    if (!timeout || timeout->count() > 0) os::wait(*sleep.word, sleep.expected, timeout);
}

void wait_unless_stopped(const Sleep& sleep, const Limit& limit) {
    // A stop does not change the word, so one wake-up could come just too early. The thread that
    // asks for the stop keeps waking until this one is out.
    std::atomic<int> inside{0};
    const std::stop_callback on_stop(limit.stop, [&] {
        while (inside.fetch_add(0, std::memory_order_acq_rel) != 0) {
            os::wake_all(*sleep.word);
            os::yield();
        }
    });
    inside.exchange(1, std::memory_order_acq_rel);
    if (!limit.stop.stop_requested()) wait_in_kernel(sleep, limit);
    inside.store(0, std::memory_order_release);
}

}  // namespace

void observe_sleeps(SleepObserver* observer) {
    installed_observer = observer;
}

bool sleep_on(const Sleep& sleep, const Limit& limit) {
    if (limit.reached()) return false;
    SleepObserver* observer = limit.deadline ? nullptr : installed_observer;
    if (observer != nullptr) observer->falling_asleep(sleep);
    if (limit.stop.stop_possible()) {
        wait_unless_stopped(sleep, limit);
    } else {
        wait_in_kernel(sleep, limit);
    }
    if (observer != nullptr) observer->woke();
    return !limit.reached();
}

bool Patience::pause() {
    // On one core, whoever is awaited cannot run while this thread spins.
    static const bool can_spin = os::usable_cores() > 1;
    const unsigned round = round_++;
    if (purpose_ == For::Lock) {
        if (!can_spin || round >= kLockRounds) return false;
        for (unsigned i = 0; i < kFirstLockPauses << round; ++i) os::relax();
        return true;
    }
    const unsigned looks = can_spin ? kHandOverLooks : 0;
    if (round < looks) {
        os::relax();
    } else if (round < looks + kHandOverYields) {
        os::yield();
    }
    return round < looks + kHandOverYields;
}

}  // namespace interleave::sync
