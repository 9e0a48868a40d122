#pragma once

#include <atomic>
#include <cstdint>

#include "sync/wait.hpp"

namespace interleave::sync {

/// The textbook lock. Every try is a write, so waiters fight over the cache line. Not fair.
class TasSpinlock : public TimedLockable<TasSpinlock> {
public:
    [[nodiscard]] bool try_lock() { return !held_.exchange(true, std::memory_order_acquire); }
    void lock() { (void)lock(Limit()); }
    [[nodiscard]] bool lock(const Limit& limit) {
        while (!try_lock()) {
            if (limit.reached()) return false;
            os::relax();
        }
        return true;
    }
    void unlock() { held_.store(false, std::memory_order_release); }

private:
    std::atomic<bool> held_{false};
};

/// Test-and-test-and-set: waiters only read, ever more rarely, and in the end yield. Not fair.
class Spinlock : public TimedLockable<Spinlock> {
public:
    [[nodiscard]] bool try_lock() { return !held_.load(std::memory_order_relaxed) && grab(); }
    void lock() {
        if (!grab()) (void)back_off(Limit());
    }
    [[nodiscard]] bool lock(const Limit& limit) { return grab() || back_off(limit); }
    void unlock() { held_.store(0, std::memory_order_release); }

private:
    bool grab() { return held_.exchange(1, std::memory_order_acquire) == 0; }
    bool back_off(const Limit& limit);

    std::atomic<std::uint32_t> held_{0};
};

/// First come, first served. With more threads than cores, everyone waits for whoever is next,
/// even while that thread is not running.
class TicketSpinlock : public TimedLockable<TicketSpinlock> {
public:
    [[nodiscard]] bool try_lock() {
        std::uint32_t ticket = serving_.load(std::memory_order_acquire);
        return next_.compare_exchange_strong(ticket, ticket + 1, std::memory_order_relaxed);
    }
    void lock() { (void)lock(Limit()); }
    /// A ticket can be given back only from the end of the line, so a waiter whose limit is
    /// reached stays until those behind it have left or its turn comes.
    [[nodiscard]] bool lock(const Limit& limit) {
        const std::uint32_t ticket = next_.fetch_add(1, std::memory_order_relaxed);
        return serving_.load(std::memory_order_acquire) == ticket || wait_for_turn(ticket, limit);
    }
    void unlock() {
        serving_.store(serving_.load(std::memory_order_relaxed) + 1, std::memory_order_release);
    }

private:
    bool wait_for_turn(std::uint32_t ticket, const Limit& limit);

    std::atomic<std::uint32_t> next_{0};
    std::atomic<std::uint32_t> serving_{0};
};

}  // namespace interleave::sync
