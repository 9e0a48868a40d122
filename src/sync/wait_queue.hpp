#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

#include "sync/spinlock.hpp"

namespace interleave::sync::detail {

/// A thread's place in a WaitQueue. It lives on that thread's stack.
class Waiter {
public:
    explicit Waiter(int priority = 0) : priority_(priority) {}

    /// Ends the wait. The waiter may be gone as soon as this has begun.
    void grant() {
        if (state_.exchange(kGranted, std::memory_order_release) == kAsleep) os::wake_one(state_);
    }
    [[nodiscard]] bool await_grant(const Limit& limit);

private:
    friend class WaitQueue;
    static constexpr std::uint32_t kAwake = 0;
    static constexpr std::uint32_t kAsleep = 1;
    static constexpr std::uint32_t kGranted = 2;

    os::WaitWord state_{kAwake};
    int priority_;
    std::thread::id thread_ = std::this_thread::get_id();
    Waiter* next_ = nullptr;
};

/// Waiters by priority number, lowest first, then by arrival. Lock it around each change.
class WaitQueue : public Spinlock {
public:
    /// Needs no lock.
    [[nodiscard]] bool empty() const { return head_.load(std::memory_order_acquire) == nullptr; }

    void push(Waiter& waiter);
    /// The waiter of `preferred` if it is here, or else the first; null if there is none.
    [[nodiscard]] Waiter* pop(std::thread::id preferred = {});
    /// False if someone has already popped it: its grant is then on the way.
    [[nodiscard]] bool remove(Waiter& waiter);

    // These lock the queue themselves.
    /// Waits for the grant of a waiter that has been pushed; on giving up, takes it out.
    [[nodiscard]] bool await(Waiter& waiter, const Limit& limit);
    [[nodiscard]] Waiter* take(std::thread::id preferred = {});
    [[nodiscard]] bool withdraw(Waiter& waiter);
    void join(Waiter& waiter);
    void grant_all();

private:
    std::atomic<Waiter*> head_{nullptr};
    Waiter* tail_ = nullptr;
};

}  // namespace interleave::sync::detail
