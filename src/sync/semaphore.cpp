#include "sync/semaphore.hpp"

#include <mutex>

namespace interleave::sync {

bool Semaphore::queue_up(const Limit& limit) {
    detail::Waiter waiter;
    std::unique_lock guard(queue_);
    for (std::int64_t none = 0;
         !permits_.compare_exchange_strong(none, kWaiters) && none != kWaiters; none = 0) {
        if (try_acquire()) return true;
    }
    queue_.push(waiter);
    guard.unlock();
    if (waiter.await_grant(limit)) return true;

    guard.lock();
    const bool withdrawn = queue_.remove(waiter);
    if (withdrawn && queue_.empty()) permits_.store(0);
    guard.unlock();
    return !withdrawn && waiter.await_grant({});
}

void Semaphore::release_up_to(std::int64_t most, std::thread::id preferred) {
    while (true) {
        std::int64_t permits = permits_.load(std::memory_order_relaxed);
        if (permits != kWaiters) {
            if (permits_.compare_exchange_weak(permits, permits < most ? permits + 1 : permits,
                                               std::memory_order_release,
                                               std::memory_order_relaxed))
                return;
            continue;
        }
        std::unique_lock guard(queue_);
        detail::Waiter* waiter = queue_.pop(preferred);
        if (waiter == nullptr) continue;  // It gave up just now.
        if (queue_.empty()) permits_.store(0);
        guard.unlock();
        return waiter->grant();
    }
}

bool WeakSemaphore::contend(const Limit& limit) {
    for (Patience patience(Patience::For::Lock); patience.pause();) {
        if (try_acquire()) return true;
    }
    // `release` clears the mark and wakes one sleeper, which then answers for the rest: it puts the
    // mark back, and wakes another if permits are left.
    bool has_slept = false;
    bool within_limit = true;
    std::uint32_t state = state_.load(std::memory_order_relaxed);
    while (true) {
        const bool takes = state >= kPermit;
        const std::uint32_t next =
            takes ? (state - kPermit) | (has_slept ? kSleepers : 0) : kSleepers;
        if (!state_.compare_exchange_weak(state, next, std::memory_order_acquire,
                                          std::memory_order_relaxed))
            continue;
        if (takes && has_slept && next >= kPermit) os::wake_one(state_);
        if (takes || !within_limit) return takes;
        within_limit = sleep_on(
            {&state_, kSleepers, [](std::uint32_t now, std::uint32_t) { return now < kPermit; }},
            limit);
        has_slept = true;
        state = state_.load(std::memory_order_relaxed);
    }
}

}  // namespace interleave::sync
