#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>

#include "vm/meaning.hpp"

/// Mutexes, recursive mutexes and spinlocks. None has a queue.
/// Word 0: the tag of the owner. Word 1, if recursive: how many times it holds it.
namespace interleave::vm {

namespace mutex {

[[nodiscard]] inline ThreadSet owner(const View& view, Address lock) {
    return view.holder(lock);
}
[[nodiscard]] inline Word depth(const View& view, Address recursive_lock) {
    return view[recursive_lock + 1];
}

[[nodiscard]] inline bool is_recursive(const View& view, const lang::Place& place, Address lock) {
    return view.variable(place).type == lang::Type::RecursiveMutex ||
           view.settings(lock) == setting::kRecursive;
}

/// What POSIX's recursive and error-checking mutexes give, where a plain one would fail or hang.
constexpr Word kNotPermitted = 1;
constexpr Word kWouldDeadlock = 35;

[[nodiscard]] inline bool would_refuse(const View& view, ThreadId thread, Address lock) {
    return view.settings(lock) == setting::kErrorChecking &&
           owner(view, lock).contains(view.identity(thread));
}

/// The owner, unless that is `thread` and its op may lock again.
[[nodiscard]] inline ThreadSet in_the_way(const View& view, ThreadId thread, Address lock) {
    const ThreadSet holder = owner(view, lock);
    return is_recursive(view, view.op(thread).target, lock)
               ? holder - ThreadSet::of(view.identity(thread))
               : holder;
}

inline bool acquire(Stepper& step, Address lock) {
    if (!in_the_way(step, step.self(), lock).empty()) {
        step.note(Event::Kind::FailedTry, lock);
        return false;
    }
    const lang::Op& op = step.current();
    step.at(lock) = tag_of(step.identity(step.self()));
    if (is_recursive(step, op.target, lock))
        step.at(lock + 1) += op.a.present() ? std::abs(step.argument(op.a)) : 1;
    step.note(Event::Kind::Acquired, lock);
    return true;
}

inline bool check_owner(Stepper& step, Address lock) {
    if (owner(step, lock).contains(step.identity(step.self()))) return true;
    step.fail(Cause::NotOwner, step[lock]);
    return false;
}

/// Gives up every hold, for a wait on a condition, and returns how many there were. Fails and
/// gives nothing if the thread is not the owner.
[[nodiscard]] inline std::optional<Word> release_all(Stepper& step, const lang::Place& place,
                                                     Address lock) {
    if (!check_owner(step, lock)) return std::nullopt;
    step.at(lock) = 0;
    step.note(Event::Kind::Released, lock);
    return is_recursive(step, place, lock) ? std::exchange(step.at(lock + 1), 0) : 1;
}

}  // namespace mutex

template <>
inline std::uint32_t size_in_words<Type::RecursiveMutex>(const lang::Variable& /*variable*/,
                                                         std::size_t /*threads*/) {
    return 2;
}

template <>
inline Obstacle blocked<OpCode::Lock>(const View& view, ThreadId thread, Address lock) {
    if (view.variable(view.op(thread).target).type == Type::Spinlock ||
        mutex::would_refuse(view, thread, lock))
        return {};
    return held_by(mutex::in_the_way(view, thread, lock));
}

/// At a held spinlock, this is one failed try.
template <>
inline void run<OpCode::Lock>(Stepper& step, Address lock) {
    if (mutex::would_refuse(step, step.self(), lock)) return step.done(mutex::kWouldDeadlock);
    if (mutex::acquire(step, lock)) step.done();
}

template <>
inline Obstacle blocked<OpCode::Relock>(const View& view, ThreadId thread, Address lock) {
    return blocked<OpCode::Lock>(view, thread, lock);
}

template <>
inline void run<OpCode::Relock>(Stepper& step, Address lock) {
    run<OpCode::Lock>(step, lock);
}

template <>
inline void run<OpCode::TryLock>(Stepper& step, Address lock) {
    step.done(Word{mutex::acquire(step, lock)});
}

template <>
inline void run<OpCode::Unlock>(Stepper& step, Address lock) {
    if (step.settings(lock) != 0 && !mutex::owner(step, lock).contains(step.identity(step.self())))
        return step.done(mutex::kNotPermitted);
    if (!mutex::check_owner(step, lock)) return;
    if (!mutex::is_recursive(step, step.current().target, lock) || --step.at(lock + 1) == 0) {
        step.at(lock) = 0;
        step.note(Event::Kind::Released, lock);
    }
    step.done();
}

}  // namespace interleave::vm
