#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>

#include "vm/meaning.hpp"

/// Mutexes, recursive mutexes and spinlocks. None has a queue.
/// Word 0: the mark of the owner. Word 1, if recursive: how many times it holds it.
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
    return view.settings(lock) == setting::kErrorChecking && view.owns(thread, lock);
}

/// The owner, as `thread` meets it. A lock that nobody is left to give up is as good as its own.
[[nodiscard]] inline ThreadSet owner_against(const View& view, ThreadId thread, Address lock) {
    const ThreadSet holder = owner(view, lock);
    return !holder.empty() && view.is_orphaned(lock) ? ThreadSet::of(thread) : holder;
}

/// The same, unless that is `thread` and its op may lock again.
[[nodiscard]] inline ThreadSet in_the_way(const View& view, ThreadId thread, Address lock) {
    return is_recursive(view, view.op(thread).target, lock) && view.owns(thread, lock)
               ? ThreadSet()
               : owner_against(view, thread, lock);
}

inline void take(Stepper& step, Address lock) {
    if (owner(step, lock).empty()) {
        step.at(lock) = step.mark_of(step.identity(step.self()));
        step.count_hold(step.identity(step.self()), 1);
    }
    step.note(Event::Kind::Acquired, lock);
}

inline void give_up(Stepper& step, Address lock) {
    step.count_hold(owner(step, lock).front(), -1);
    step.at(lock) = 0;
    step.note(Event::Kind::Released, lock);
}

/// A wait that was refused gave nothing up, so there is nothing to lock again.
[[nodiscard]] inline bool follows_refusal(const View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    return op.is(lang::Variant::GivesCode) && view.value(thread, op.a) == 0;
}

inline bool acquire(Stepper& step, Address lock) {
    if (!in_the_way(step, step.self(), lock).empty()) {
        step.note(Event::Kind::FailedTry, lock);
        return false;
    }
    const lang::Op& op = step.current();
    take(step, lock);
    if (is_recursive(step, op.target, lock))
        step.at(lock + 1) += op.a.present() ? std::abs(step.argument(op.a)) : 1;
    return true;
}

inline bool check_owner(Stepper& step, Address lock) {
    if (step.owns(step.self(), lock)) return true;
    step.fail(Cause::NotOwner, step[lock]);
    return false;
}

/// For a wait on a condition: gives up every hold, or one if the mutex is POSIX's, and returns how
/// many. Fails and gives nothing if the thread is not the owner.
[[nodiscard]] inline std::optional<Word> release_all(Stepper& step, const lang::Place& place,
                                                     Address lock) {
    if (!check_owner(step, lock)) return std::nullopt;
    if (step.settings(lock) == setting::kRecursive && depth(step, lock) > 1) {
        --step.at(lock + 1);
        return 1;
    }
    give_up(step, lock);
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
    if (view[lock] == 0 || view.variable(view.op(thread).target).type == Type::Spinlock ||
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
    return mutex::follows_refusal(view, thread) ? Obstacle{}
                                                : blocked<OpCode::Lock>(view, thread, lock);
}

template <>
inline void run<OpCode::Relock>(Stepper& step, Address lock) {
    if (mutex::follows_refusal(step, step.self())) return step.done(mutex::kNotPermitted);
    run<OpCode::Lock>(step, lock);
}

template <>
inline void run<OpCode::TryLock>(Stepper& step, Address lock) {
    if (step.current().is(lang::Variant::GivesCode) && mutex::would_refuse(step, step.self(), lock))
        return step.done(mutex::kWouldDeadlock);
    step.done(Word{mutex::acquire(step, lock)});
}

template <>
inline void run<OpCode::Unlock>(Stepper& step, Address lock) {
    if (setting::checks_owner(step.settings(lock)) && !step.owns(step.self(), lock))
        return step.done(mutex::kNotPermitted);
    if (!mutex::check_owner(step, lock)) return;
    if (!mutex::is_recursive(step, step.current().target, lock) || --step.at(lock + 1) == 0)
        mutex::give_up(step, lock);
    step.done();
}

}  // namespace interleave::vm
