#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

#include "sync/wait_queue.hpp"

namespace interleave::sync {

/// A strong semaphore: `release` hands its permit to the longest waiter, so nobody starves.
class Semaphore {
public:
    explicit Semaphore(std::int32_t permits = 0) : permits_(permits) {}

    [[nodiscard]] bool try_acquire() {
        std::int64_t permits = permits_.load(std::memory_order_relaxed);
        while (permits > 0) {
            if (permits_.compare_exchange_weak(permits, permits - 1, std::memory_order_acquire,
                                               std::memory_order_relaxed))
                return true;
        }
        return false;
    }
    void acquire() { (void)acquire(Limit()); }
    [[nodiscard]] bool acquire(const Limit& limit) { return try_acquire() || queue_up(limit); }
    /// If `preferred` is waiting, it is served out of turn: for replaying a chosen schedule.
    void release(std::thread::id preferred = {}) { release_up_to(INT64_MAX, preferred); }
    /// The same, but the count stops at `most`. With 1, this is a binary semaphore.
    void release_up_to(std::int64_t most, std::thread::id preferred = {});
    /// It may have changed by the time this returns.
    [[nodiscard]] std::int64_t permits() const {
        const std::int64_t permits = permits_.load(std::memory_order_acquire);
        return permits == kWaiters ? 0 : permits;
    }

private:
    /// In place of a count, while the queue is not empty. It changes only under the queue's lock.
    static constexpr std::int64_t kWaiters = -1;

    bool queue_up(const Limit& limit);

    std::atomic<std::int64_t> permits_;
    detail::WaitQueue queue_;
};

/// A weak semaphore: a released permit goes to whoever takes it first. Faster; a waiter can starve.
/// It holds at most 2^31 - 1 permits.
class WeakSemaphore {
public:
    explicit WeakSemaphore(std::int32_t permits = 0)
        : state_(static_cast<std::uint32_t>(permits) * kPermit) {}

    [[nodiscard]] bool try_acquire() {
        std::uint32_t state = state_.load(std::memory_order_relaxed);
        while (state >= kPermit) {
            if (state_.compare_exchange_weak(state, state - kPermit, std::memory_order_acquire,
                                             std::memory_order_relaxed))
                return true;
        }
        return false;
    }
    void acquire() {
        if (!try_acquire()) (void)contend(Limit());
    }
    [[nodiscard]] bool acquire(const Limit& limit) { return try_acquire() || contend(limit); }
    void release() {
        release_with([](std::uint32_t state) { return state + kPermit; });
    }
    /// The same, but the count stops at `most`.
    void release_up_to(std::uint32_t most) {
        release_with([most](std::uint32_t state) {
            return state / kPermit < most ? state + kPermit : state;
        });
    }
    /// It may have changed by the time this returns.
    [[nodiscard]] std::int64_t permits() const {
        return state_.load(std::memory_order_acquire) / kPermit;
    }

private:
    static constexpr std::uint32_t kSleepers = 1;
    static constexpr std::uint32_t kPermit = 2;

    bool contend(const Limit& limit);

    template <typename Add>
    void release_with(Add add) {
        std::uint32_t state = state_.load(std::memory_order_relaxed);
        while (!state_.compare_exchange_weak(
            state, add(state) & ~kSleepers, std::memory_order_release, std::memory_order_relaxed)) {
        }
        if ((state & kSleepers) != 0) os::wake_one(state_);
    }

    os::WaitWord state_;
};

}  // namespace interleave::sync
