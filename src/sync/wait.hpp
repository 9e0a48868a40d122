#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <thread>
#include <utility>

#include "sync/os.hpp"

namespace interleave::sync {

using Clock = std::chrono::steady_clock;

/// When a wait gives up: at a deadline, on a stop request, or (by default) never.
/// Every call that takes one returns false if it gave up.
struct Limit {
    std::optional<Clock::time_point> deadline;
    std::stop_token stop;

    Limit() = default;
    Limit(std::stop_token token) : stop(std::move(token)) {}
    template <typename Rep, typename Period>
    Limit(std::chrono::duration<Rep, Period> timeout, std::stop_token token = {})
        : stop(std::move(token)) {
        // A longer time-out would overflow the clock, and means "never".
        if (std::chrono::duration<double>(timeout) < std::chrono::years(100)) {
            const auto span = timeout > timeout.zero() ? std::chrono::ceil<Clock::duration>(timeout)
                                                       : Clock::duration::zero();
            deadline = Clock::now() + span;
        }
    }
    template <typename OtherClock, typename Duration>
    Limit(std::chrono::time_point<OtherClock, Duration> when, std::stop_token token = {})
        : Limit(when - OtherClock::now(), std::move(token)) {}

    [[nodiscard]] bool reached() const {
        return stop.stop_requested() || (deadline && Clock::now() >= *deadline);
    }
};

/// One thread's sleep on a word.
struct Sleep {
    /// Whether a thread that went to sleep on `expected` would still be stuck at `now`.
    using Test = bool (*)(std::uint32_t now, std::uint32_t expected);

    const os::WaitWord* word = nullptr;
    std::uint32_t expected = 0;
    Test test = nullptr;

    [[nodiscard]] bool still_blocked() const {
        const std::uint32_t now = word->load(std::memory_order_acquire);
        return test != nullptr ? test(now, expected) : now == expected;
    }
};

/// Told of every sleep without a deadline on the thread that installs it. If all threads are
/// between the two calls, and each is still blocked, they are deadlocked.
class SleepObserver {
public:
    virtual ~SleepObserver() = default;
    virtual void falling_asleep(const Sleep& sleep) = 0;
    virtual void woke() = 0;
};

/// For the calling thread; null removes it.
void observe_sleeps(SleepObserver* observer);

/// The one place where this library sleeps. It may return early; false means the limit was reached.
bool sleep_on(const Sleep& sleep, const Limit& limit);

/// Paces the looks that a thread takes before it sleeps: a sleep and a wake-up cost microseconds,
/// and most waits are shorter.
class Patience {
public:
    enum class For : std::uint8_t {
        /// Each look slows the owner down, so looks get ever rarer.
        Lock,
        /// Another thread must get somewhere: look often, then lend it this core.
        HandOver,
    };

    explicit Patience(For purpose) : purpose_(purpose) {}

    /// Waits a moment. False when it is time to sleep instead.
    bool pause();

private:
    For purpose_;
    unsigned round_ = 0;
};

/// Gives `try_lock_for` and `try_lock_until` to a lock that has `lock(Limit)`.
template <typename Lock>
class TimedLockable {
public:
    template <typename Rep, typename Period>
    [[nodiscard]] bool try_lock_for(std::chrono::duration<Rep, Period> timeout) {
        return static_cast<Lock*>(this)->lock(Limit(timeout));
    }
    template <typename OtherClock, typename Duration>
    [[nodiscard]] bool try_lock_until(std::chrono::time_point<OtherClock, Duration> when) {
        return static_cast<Lock*>(this)->lock(Limit(when));
    }
};

}  // namespace interleave::sync
