#pragma once

#include <cstddef>
#include <cstdint>

#include "vm/meaning.hpp"

/// Word 0: the tag of the writer. Word 1 + t: how many read locks thread t holds.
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

}  // namespace rwlock

/// `final` counts as one more thread; `threads` includes `main`.
template <>
inline std::uint32_t size_in_words<Type::RwLock>(const lang::Variable& /*variable*/,
                                                 std::size_t threads) {
    return static_cast<std::uint32_t>(1 + threads + 1);
}

template <>
inline Obstacle blocked<OpCode::ReadLock>(const View& view, ThreadId /*thread*/, Address lock) {
    return held_by(rwlock::writer(view, lock));
}

template <>
inline void run<OpCode::ReadLock>(Stepper& step, Address lock) {
    ++step.at(rwlock::holds_of(lock, step.identity(step.self())));
    step.note(Event::Kind::Acquired, lock);
    step.done();
}

template <>
inline void run<OpCode::ReadUnlock>(Stepper& step, Address lock) {
    Word& holds = step.at(rwlock::holds_of(lock, step.identity(step.self())));
    if (holds == 0) return step.fail(Cause::NotOwner, step[lock]);
    --holds;
    step.note(Event::Kind::Released, lock);
    step.done();
}

template <>
inline Obstacle blocked<OpCode::WriteLock>(const View& view, ThreadId /*thread*/, Address lock) {
    return held_by(rwlock::writer(view, lock) | rwlock::readers(view, lock));
}

template <>
inline void run<OpCode::WriteLock>(Stepper& step, Address lock) {
    step.at(lock) = tag_of(step.identity(step.self()));
    step.note(Event::Kind::Acquired, lock);
    step.done();
}

template <>
inline void run<OpCode::WriteUnlock>(Stepper& step, Address lock) {
    if (!rwlock::writer(step, lock).contains(step.identity(step.self())))
        return step.fail(Cause::NotOwner, step[lock]);
    step.at(lock) = 0;
    step.note(Event::Kind::Released, lock);
    step.done();
}

template <>
inline void run<OpCode::TryReadLock>(Stepper& step, Address lock) {
    const bool is_free = !blocked<OpCode::ReadLock>(step, step.self(), lock);
    if (is_free) ++step.at(rwlock::holds_of(lock, step.identity(step.self())));
    step.note(is_free ? Event::Kind::Acquired : Event::Kind::FailedTry, lock);
    step.done(Word{is_free});
}

template <>
inline void run<OpCode::TryWriteLock>(Stepper& step, Address lock) {
    const bool is_free = !blocked<OpCode::WriteLock>(step, step.self(), lock);
    if (is_free) step.at(lock) = tag_of(step.identity(step.self()));
    step.note(is_free ? Event::Kind::Acquired : Event::Kind::FailedTry, lock);
    step.done(Word{is_free});
}

template <>
inline void run<OpCode::EitherUnlock>(Stepper& step, Address lock) {
    rwlock::writer(step, lock).empty() ? run<OpCode::ReadUnlock>(step, lock)
                                       : run<OpCode::WriteUnlock>(step, lock);
}

}  // namespace interleave::vm
