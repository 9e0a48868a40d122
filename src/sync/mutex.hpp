#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <thread>

#include "sync/wait.hpp"

namespace interleave::sync {

/// Spins briefly, then sleeps. Not fair: a running thread may get in ahead of one being woken.
/// It records no owner, so one thread may lock it and another unlock it.
class Mutex : public TimedLockable<Mutex> {
public:
    [[nodiscard]] bool try_lock() {
        std::uint32_t expected = kFree;
        return state_.compare_exchange_strong(expected, kHeld, std::memory_order_acquire,
                                              std::memory_order_relaxed);
    }
    void lock() {
        if (!try_lock()) (void)contend(Limit());
    }
    [[nodiscard]] bool lock(const Limit& limit) { return try_lock() || contend(limit); }
    void unlock() {
        if (state_.exchange(kFree, std::memory_order_release) == kHeldWithSleepers)
            os::wake_one(state_);
    }

private:
    static constexpr std::uint32_t kFree = 0;
    static constexpr std::uint32_t kHeld = 1;
    static constexpr std::uint32_t kHeldWithSleepers = 2;

    bool contend(const Limit& limit);

    os::WaitWord state_{kFree};
};

/// A Mutex that its owner may lock again. It is free once unlocked as many times.
class RecursiveMutex : public TimedLockable<RecursiveMutex> {
public:
    [[nodiscard]] bool try_lock() {
        return (owned_by_caller() || mutex_.try_lock()) && count_hold();
    }
    void lock() { (void)lock(Limit()); }
    [[nodiscard]] bool lock(const Limit& limit) {
        return (owned_by_caller() || mutex_.lock(limit)) && count_hold();
    }
    void unlock() {
        if (--holds_ > 0) return;
        owner_.store({}, std::memory_order_relaxed);
        mutex_.unlock();
    }

private:
    // Relaxed is enough: only this thread ever stores its own id.
    [[nodiscard]] bool owned_by_caller() const {
        return owner_.load(std::memory_order_relaxed) == std::this_thread::get_id();
    }
    bool count_hold() {
        if (holds_++ == 0) owner_.store(std::this_thread::get_id(), std::memory_order_relaxed);
        return true;
    }

    Mutex mutex_;
    std::atomic<std::thread::id> owner_{};
    std::size_t holds_ = 0;
};

}  // namespace interleave::sync
