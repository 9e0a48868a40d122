#include "native/stall_detector.hpp"

#include <algorithm>
#include <mutex>

namespace interleave::native {

void StallDetector::reset() {
    std::fill(threads_.begin(), threads_.end(), Entry{});
}

void StallDetector::change(ThreadId thread, Doing doing) {
    threads_[index_of(thread)].doing = doing;
    epoch_.store(epoch_.load(std::memory_order_relaxed) + 1, std::memory_order_release);
}

StallDetector::Verdict StallDetector::verdict() const {
    const auto any = [&](const auto& test) {
        return std::any_of(threads_.begin(), threads_.end(), test);
    };
    if (any([&](const Entry& e) {
            return e.doing == Doing::Working ||
                   (e.doing == Doing::Spinning && e.confirmed != epoch());
        })) {
        return Verdict::None;
    }
    if (any([](const Entry& e) { return e.doing == Doing::Sleeping && !e.sleep.still_blocked(); }))
        return Verdict::None;
    const bool any_spins = any([](const Entry& e) { return e.doing == Doing::Spinning; });
    const bool any_waits = any([&](const Entry& e) {
        return e.doing != Doing::Finished &&
               !daemons_.contains(static_cast<ThreadId>(&e - threads_.data()));
    });
    if (any_waits) return any_spins ? Verdict::Livelock : Verdict::Deadlock;
    const bool any_sleeps = any([](const Entry& e) { return e.doing == Doing::Sleeping; });
    return any_sleeps && !any_spins ? Verdict::OnlyDaemonsLeft : Verdict::None;
}

bool StallDetector::any_locked_out() const {
    vm::ThreadSet stopped;
    vm::ThreadSet gone;
    for (const ThreadId thread : vm::ThreadSet::first(threads_.size())) {
        const Entry& entry = threads_[index_of(thread)];
        if (entry.doing == Doing::Sleeping && entry.locks.wanted) stopped.add(thread);
        if (entry.doing == Doing::Finished) gone.add(thread);
    }
    for (vm::ThreadSet before; before != stopped;) {
        before = stopped;
        for (const ThreadId thread : before) {
            const Locks& own = threads_[index_of(thread)].locks;
            bool is_held = false;
            for (const ThreadId other : stopped | gone) {
                const Word holds = threads_[index_of(other)].locks.holds[*own.wanted];
                is_held = is_held || (own.wants_to_read ? holds < 0 : holds != 0);
            }
            if (!is_held) stopped = stopped - vm::ThreadSet::of(thread);
        }
    }
    return !stopped.empty();
}

StallDetector::Verdict StallDetector::asleep(ThreadId thread, const sync::Sleep& sleep,
                                             const Locks& locks) {
    const std::scoped_lock guard(lock_);
    threads_[index_of(thread)].sleep = sleep;
    threads_[index_of(thread)].locks = locks;
    change(thread, Doing::Sleeping);
    return locks.wanted && any_locked_out() ? Verdict::Deadlock : verdict();
}

StallDetector::Verdict StallDetector::finished(ThreadId thread, const Locks& locks) {
    const std::scoped_lock guard(lock_);
    threads_[index_of(thread)].locks = locks;
    change(thread, Doing::Finished);
    return any_locked_out() ? Verdict::Deadlock : verdict();
}

StallDetector::Verdict StallDetector::circled(ThreadId thread, Epoch began) {
    const std::scoped_lock guard(lock_);
    Entry& entry = threads_[index_of(thread)];
    if (entry.doing != Doing::Spinning) change(thread, Doing::Spinning);
    entry.confirmed = began;
    return verdict();
}

void StallDetector::active(ThreadId thread) {
    const std::scoped_lock guard(lock_);
    change(thread, Doing::Working);
}

}  // namespace interleave::native
