#include "sync/wait_queue.hpp"

#include <mutex>
#include <utility>

namespace interleave::sync::detail {

bool Waiter::await_grant(const Limit& limit) {
    Patience patience(Patience::For::HandOver);
    while (true) {
        std::uint32_t state = state_.load(std::memory_order_acquire);
        if (state == kGranted) return true;
        if (patience.pause()) continue;
        if (state == kAwake &&
            !state_.compare_exchange_strong(state, kAsleep, std::memory_order_acquire))
            return true;
        if (!sleep_on({&state_, kAsleep}, limit)) return false;
    }
}

void WaitQueue::push(Waiter& waiter) {
    Waiter* before = tail_;
    if (before != nullptr && before->priority_ > waiter.priority_) {
        before = nullptr;
        for (Waiter* other = head_.load(std::memory_order_relaxed);
             other->priority_ <= waiter.priority_; other = other->next_) {
            before = other;
        }
    }
    if (before != nullptr) {
        waiter.next_ = std::exchange(before->next_, &waiter);
    } else {
        waiter.next_ = head_.load(std::memory_order_relaxed);
        head_.store(&waiter, std::memory_order_release);
    }
    if (waiter.next_ == nullptr) tail_ = &waiter;
}

bool WaitQueue::remove(Waiter& waiter) {
    Waiter* before = nullptr;
    Waiter* found = head_.load(std::memory_order_relaxed);
    for (; found != nullptr && found != &waiter; found = found->next_) before = found;
    if (found == nullptr) return false;
    if (before != nullptr) {
        before->next_ = waiter.next_;
    } else {
        head_.store(waiter.next_, std::memory_order_release);
    }
    if (tail_ == &waiter) tail_ = before;
    return true;
}

Waiter* WaitQueue::pop(std::thread::id preferred) {
    Waiter* chosen = head_.load(std::memory_order_relaxed);
    for (Waiter* other = chosen; preferred != std::thread::id() && other != nullptr;
         other = other->next_) {
        if (other->thread_ == preferred) chosen = other;
    }
    return chosen != nullptr && remove(*chosen) ? chosen : nullptr;
}

void WaitQueue::join(Waiter& waiter) {
    const std::scoped_lock guard(*this);
    push(waiter);
}

Waiter* WaitQueue::take(std::thread::id preferred) {
    if (empty()) return nullptr;
    const std::scoped_lock guard(*this);
    return pop(preferred);
}

bool WaitQueue::withdraw(Waiter& waiter) {
    const std::scoped_lock guard(*this);
    return remove(waiter);
}

bool WaitQueue::await(Waiter& waiter, const Limit& limit) {
    return waiter.await_grant(limit) || (!withdraw(waiter) && waiter.await_grant({}));
}

void WaitQueue::grant_all() {
    if (empty()) return;
    lock();
    Waiter* waiter = head_.exchange(nullptr, std::memory_order_acq_rel);
    tail_ = nullptr;
    unlock();
    while (waiter != nullptr) std::exchange(waiter, waiter->next_)->grant();
}

}  // namespace interleave::sync::detail
