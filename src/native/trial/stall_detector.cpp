#include "native/trial/stall_detector.hpp"

#include <algorithm>
#include <mutex>
#include <span>

namespace interleave::native {

void StallDetector::reset() {
    idle_main_.reset();
    any_ended_ = false;
    for (std::size_t i = 0; i < threads_.size(); ++i) {
        const bool runs = declared_.contains(id_at<ThreadId>(i));
        threads_[i] = {runs ? Doing::Working : Doing::Finished, {}, 0, {}, runs ? 1 : 0};
    }
}

void StallDetector::change(ThreadId thread, Doing doing) {
    threads_[index_of(thread)].doing = doing;
    epoch_.store(epoch_.load(std::memory_order_relaxed) + 1, std::memory_order_release);
}

StallDetector::Verdict StallDetector::verdict() const {
    if (idle_main_) return are_left_in_deadlock() ? deadlock() : Verdict::None;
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
    if (any_waits) return any_spins ? Verdict::Livelock : deadlock();
    const bool any_sleeps = any([](const Entry& e) { return e.doing == Doing::Sleeping; });
    return any_sleeps && !any_spins ? Verdict::OnlyDaemonsLeft : Verdict::None;
}

StallDetector::Verdict StallDetector::deadlock() const {
    const bool is_gone = std::any_of(threads_.begin(), threads_.end(), [](const Entry& e) {
        return e.doing == Doing::Sleeping && e.locks.awaited != nullptr &&
               e.locks.awaited->is_retired.load() && e.sleep.still_blocked();
    });
    return is_gone ? Verdict::ObjectGone : Verdict::Deadlock;
}

bool StallDetector::are_left_in_deadlock() const {
    bool any_waits = false;
    bool any_holds = false;
    bool awaits_permit_of_main = false;
    for (const Entry& entry : std::span(threads_).subspan(1)) {
        if (entry.doing == Doing::Finished) continue;
        if (entry.doing != Doing::Sleeping || !entry.sleep.still_blocked() ||
            entry.locks.joins.contains(ThreadId{}) ||
            (entry.locks.wants_to_lock && idle_main_->holds->count(*entry.locks.awaited) != 0))
            return false;
        any_waits = true;
        any_holds = any_holds || entry.locks.holds_permit || entry.locks.holds->any();
        awaits_permit_of_main =
            awaits_permit_of_main || (idle_main_->holds_permit && entry.locks.wants_permit_as_lock);
    }
    return any_holds || (any_waits && !any_ended_ && !awaits_permit_of_main);
}

StallDetector::Verdict StallDetector::main_winds_down(const Locks& locks) {
    const std::scoped_lock guard(lock_);
    idle_main_ = locks;
    return verdict();
}

bool StallDetector::has_company(ThreadId thread) {
    const std::scoped_lock guard(lock_);
    return std::ranges::any_of(threads_, [&](const Entry& entry) {
        return entry.doing == Doing::Working && &entry != &threads_[index_of(thread)];
    });
}

bool StallDetector::any_locked_out() const {
    vm::ThreadSet stopped;
    vm::ThreadSet gone;
    for (const ThreadId thread : vm::ThreadSet::first(threads_.size())) {
        const Entry& entry = threads_[index_of(thread)];
        if (entry.doing == Doing::Sleeping &&
            (entry.locks.wants_to_lock ||
             (!entry.locks.joins.empty() && entry.sleep.still_blocked())))
            stopped.add(thread);
        if (entry.doing == Doing::Finished && entry.locks.holds != nullptr) gone.add(thread);
    }
    for (vm::ThreadSet before; before != stopped;) {
        before = stopped;
        for (const ThreadId thread : before) {
            const Locks& own = threads_[index_of(thread)].locks;
            bool is_held = !(own.joins & stopped).empty();
            for (const ThreadId other : own.wants_to_lock ? stopped | gone : vm::ThreadSet()) {
                const Word holds = threads_[index_of(other)].locks.holds->count(*own.awaited);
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
    return (locks.wants_to_lock || !locks.joins.empty()) && any_locked_out() ? deadlock()
                                                                             : verdict();
}

StallDetector::Verdict StallDetector::finished(ThreadId thread, const Locks& locks) {
    const std::scoped_lock guard(lock_);
    any_ended_ = true;
    if (--threads_[index_of(thread)].lives > 0) return Verdict::None;
    threads_[index_of(thread)].locks = locks;
    change(thread, Doing::Finished);
    return any_locked_out() ? deadlock() : verdict();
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

void StallDetector::created(ThreadId thread) {
    const std::scoped_lock guard(lock_);
    ++threads_[index_of(thread)].lives;
    change(thread, Doing::Working);
}

}  // namespace interleave::native
