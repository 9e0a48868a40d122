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

std::optional<vm::FindingKind> StallDetector::verdict() const {
    const auto any = [&](const auto& test) {
        return std::any_of(threads_.begin(), threads_.end(), test);
    };
    if (any([&](const Entry& e) {
            return e.doing == Doing::Working ||
                   (e.doing == Doing::Spinning && e.confirmed != epoch());
        })) {
        return std::nullopt;
    }
    if (any([](const Entry& e) { return e.doing == Doing::Sleeping && !e.sleep.still_blocked(); }))
        return std::nullopt;
    if (any([](const Entry& e) { return e.doing == Doing::Spinning; }))
        return vm::FindingKind::Livelock;
    if (any([](const Entry& e) { return e.doing == Doing::Sleeping; }))
        return vm::FindingKind::Deadlock;
    return std::nullopt;
}

std::optional<vm::FindingKind> StallDetector::asleep(ThreadId thread, const sync::Sleep& sleep) {
    const std::scoped_lock guard(lock_);
    threads_[index_of(thread)].sleep = sleep;
    change(thread, Doing::Sleeping);
    return verdict();
}

std::optional<vm::FindingKind> StallDetector::finished(ThreadId thread) {
    const std::scoped_lock guard(lock_);
    change(thread, Doing::Finished);
    return verdict();
}

std::optional<vm::FindingKind> StallDetector::circled(ThreadId thread, Epoch began) {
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
