#pragma once

#include <thread>

#include "sync/condition.hpp"
#include "sync/mutex.hpp"

/// Monitors are Lockable: enter one with `std::scoped_lock`. Use each Condition with one monitor,
/// and only from inside it.
namespace interleave::sync {

/// Signal and continue: the woken thread competes for entry, so it must test again.
class MesaMonitor : public Mutex {
public:
    /// Is inside again when it returns, even if it gave up.
    bool wait(Condition& condition, const Limit& limit = {}, int priority = 0) {
        return condition.wait(*this, limit, priority);
    }
    /// The first half of `wait`: returns outside the monitor.
    bool sleep(Condition& condition, const Limit& limit = {}, int priority = 0) {
        return condition.sleep([this] { unlock(); }, limit, priority);
    }
    void signal(Condition& condition, std::thread::id preferred = {}) const {
        condition.notify_one(preferred);
    }
    void broadcast(Condition& condition) const { condition.notify_all(); }
};

/// A monitor that passes straight to the thread it wakes, so what was signalled still holds.
class HandOverMonitor : public TimedLockable<HandOverMonitor> {
public:
    [[nodiscard]] bool try_lock() { return entry_.try_lock(); }
    void lock() { entry_.lock(); }
    [[nodiscard]] bool lock(const Limit& limit) { return entry_.lock(limit); }
    /// The urgent queue is served before any caller.
    void unlock() {
        if (detail::Waiter* next = urgent_.take()) return next->grant();
        entry_.unlock();
    }

    /// Is inside again when it returns, even if it gave up.
    bool wait(Condition& condition, const Limit& limit = {}, int priority = 0) {
        if (sleep(condition, limit, priority)) return true;
        lock();
        return false;
    }
    /// Like `wait`, but if it gives up it returns outside the monitor.
    bool sleep(Condition& condition, const Limit& limit = {}, int priority = 0) {
        detail::Waiter waiter(priority);
        condition.queue_.join(waiter);
        unlock();
        if (waiter.await_grant(limit)) return true;
        // Once signalled it is in neither queue for a moment, and then granted or in the urgent
        // one.
        while (!condition.queue_.withdraw(waiter) && !urgent_.withdraw(waiter)) {
            if (waiter.await_grant(limit)) return true;
        }
        return false;
    }

protected:
    [[nodiscard]] static detail::Waiter* take_waiter(Condition& condition,
                                                     std::thread::id preferred) {
        return condition.queue_.take(preferred);
    }
    [[nodiscard]] detail::WaitQueue& urgent() { return urgent_; }

private:
    Mutex entry_;
    detail::WaitQueue urgent_;
};

/// Signal and wait: the woken thread runs at once, and the signaller goes on after it.
class HoareMonitor : public HandOverMonitor {
public:
    void signal(Condition& condition) { (void)signal(condition, Limit()); }
    /// If it gives up waiting to get back in, it returns outside the monitor.
    [[nodiscard]] bool signal(Condition& condition, const Limit& limit,
                              std::thread::id preferred = {}) {
        detail::Waiter* woken = take_waiter(condition, preferred);
        if (woken == nullptr) return true;
        detail::Waiter self;
        urgent().join(self);
        woken->grant();
        return urgent().await(self, limit);
    }
};

/// Signal and return (Brinch Hansen): the woken thread gets the monitor as the signaller leaves.
class HansenMonitor : public HandOverMonitor {
public:
    /// Make this the last thing done inside.
    void signal(Condition& condition, std::thread::id preferred = {}) {
        if (detail::Waiter* woken = take_waiter(condition, preferred)) urgent().join(*woken);
    }
};

}  // namespace interleave::sync
