#pragma once

#include <thread>

#include "sync/wait_queue.hpp"

namespace interleave::sync {

/// A condition variable for any lock. It wakes waiters by priority number, lowest first, then by
/// arrival, and never spuriously. Another thread can still get the lock first, so wait in a loop.
class Condition {
public:
    /// Unlocks and sleeps in one step; locks again before it returns, even if it gave up.
    template <typename Lock>
    bool wait(Lock& lock, const Limit& limit = {}, int priority = 0) {
        const bool notified = sleep([&] { lock.unlock(); }, limit, priority);
        lock.lock();
        return notified;
    }

    /// Returns `ready()`, which is false only if it gave up.
    template <typename Lock, typename Predicate>
    bool wait_until(Lock& lock, const Predicate& ready, const Limit& limit = {}) {
        while (!ready()) {
            if (!wait(lock, limit)) return ready();
        }
        return true;
    }

    /// The first half of `wait`: joins the queue, calls `release`, and sleeps.
    template <typename Release>
    bool sleep(const Release& release, const Limit& limit = {}, int priority = 0) {
        detail::Waiter waiter(priority);
        queue_.join(waiter);
        release();
        return queue_.await(waiter, limit);
    }

    /// If `preferred` is waiting, it is woken out of turn: for replaying a chosen schedule.
    void notify_one(std::thread::id preferred = {}) {
        if (detail::Waiter* waiter = queue_.take(preferred)) waiter->grant();
    }
    void notify_all() { queue_.grant_all(); }
    [[nodiscard]] bool has_waiters() const { return !queue_.empty(); }

private:
    friend class HandOverMonitor;

    detail::WaitQueue queue_;
};

}  // namespace interleave::sync
