#pragma once

#include <cstddef>
#include <cstdint>

#include "vm/meaning.hpp"
#include "vm/primitives/mutex.hpp"

/// Word 0: the mark of the writer. Word 1 + t: the read locks of thread t, one by one; with, in the
/// high half, the era in which they were taken and whether any are left from an earlier one.
namespace interleave::vm {

namespace rwlock {

[[nodiscard]] inline Address holds_of(Address lock, ThreadId thread) {
    return lock + static_cast<Address>(tag_of(thread));
}

[[nodiscard]] inline ThreadSet writer(const View& view, Address lock) {
    return view.holder(lock);
}

[[nodiscard]] inline ThreadSet readers(const View& view, Address lock) {
    ThreadSet found;
    for (const ThreadId thread : ThreadSet::first(view.machine().thread_count() + 1)) {
        if (view[holds_of(lock, thread)] > 0) found.add(thread);
    }
    return found;
}

constexpr Word kCountMask = 0xFFFFFFFF;
constexpr Word kOrphaned = kCountMask + 1;

/// False, with nothing changed, if the thread has no read lock to give up.
inline bool count_read(Stepper& step, Address lock, Word change) {
    const ThreadId self = step.identity(step.self());
    const Word era = (step.life(self, Life::Holds) & ~kMostHolds) << 32U;
    Word holds = step[holds_of(lock, self)];
    if (holds != 0 && (holds & ~(kCountMask | kOrphaned)) != era) holds = kOrphaned;
    if ((holds & kCountMask) + change < 0) return false;
    holds = (holds & (kCountMask | kOrphaned)) + change;
    step.at(holds_of(lock, self)) = holds == 0 ? 0 : holds | era;
    step.count_hold(self, change);
    step.note(change > 0 ? Event::Kind::Acquired : Event::Kind::Released, lock);
    return true;
}

/// A writer that locks again may hang, says POSIX; glibc tells one that asks.
[[nodiscard]] inline bool would_refuse(const View& view, ThreadId thread, Address lock) {
    return view.op(thread).is(lang::Variant::GivesCode) && view.owns(thread, lock);
}

}  // namespace rwlock

/// `final` counts as one more thread; `threads` includes `main`.
template <>
inline std::uint32_t size_in_words<Type::RwLock>(const lang::Variable& /*variable*/,
                                                 std::size_t threads) {
    return static_cast<std::uint32_t>(1 + threads + 1);
}

template <>
inline Obstacle blocked<OpCode::ReadLock>(const View& view, ThreadId thread, Address lock) {
    if (rwlock::would_refuse(view, thread, lock)) return {};
    return held_by(mutex::owner_against(view, thread, lock));
}

template <>
inline void run<OpCode::ReadLock>(Stepper& step, Address lock) {
    if (rwlock::would_refuse(step, step.self(), lock)) return step.done(mutex::kWouldDeadlock);
    rwlock::count_read(step, lock, 1);
    step.done();
}

template <>
inline void run<OpCode::ReadUnlock>(Stepper& step, Address lock) {
    rwlock::count_read(step, lock, -1) ? step.done() : step.fail(Cause::NotOwner, step[lock]);
}

template <>
inline Obstacle blocked<OpCode::WriteLock>(const View& view, ThreadId thread, Address lock) {
    if (rwlock::would_refuse(view, thread, lock)) return {};
    return held_by(mutex::owner_against(view, thread, lock) | rwlock::readers(view, lock));
}

template <>
inline void run<OpCode::WriteLock>(Stepper& step, Address lock) {
    if (rwlock::would_refuse(step, step.self(), lock)) return step.done(mutex::kWouldDeadlock);
    mutex::take(step, lock);
    step.done();
}

template <>
inline void run<OpCode::WriteUnlock>(Stepper& step, Address lock) {
    if (!mutex::check_owner(step, lock)) return;
    mutex::give_up(step, lock);
    step.done();
}

template <>
inline void run<OpCode::TryReadLock>(Stepper& step, Address lock) {
    if (rwlock::would_refuse(step, step.self(), lock)) return step.done(mutex::kWouldDeadlock);
    const bool is_free = !blocked<OpCode::ReadLock>(step, step.self(), lock);
    if (!is_free) step.note(Event::Kind::FailedTry, lock);
    step.done(Word{is_free && rwlock::count_read(step, lock, 1)});
}

template <>
inline void run<OpCode::TryWriteLock>(Stepper& step, Address lock) {
    if (rwlock::would_refuse(step, step.self(), lock)) return step.done(mutex::kWouldDeadlock);
    const bool is_free = !blocked<OpCode::WriteLock>(step, step.self(), lock);
    is_free ? mutex::take(step, lock) : step.note(Event::Kind::FailedTry, lock);
    step.done(Word{is_free});
}

template <>
inline void run<OpCode::EitherUnlock>(Stepper& step, Address lock) {
    rwlock::writer(step, lock).empty() ? run<OpCode::ReadUnlock>(step, lock)
                                       : run<OpCode::WriteUnlock>(step, lock);
}

}  // namespace interleave::vm
