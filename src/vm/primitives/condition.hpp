#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "vm/meaning.hpp"
#include "vm/primitives/monitor.hpp"
#include "vm/primitives/mutex.hpp"

/// A condition has no memory: its one word stays zero, and only gives its queue an address.
namespace interleave::vm {

namespace condition {

/// Ends a Mesa-style wait; the waiter must then lock again.
inline void wake_waiter(Stepper& step, ThreadId waiter) {
    // The result of the wait already holds how often the waiter had locked a recursive mutex.
    step.wake(waiter, step.value(waiter, step.op(waiter).result));
}

/// A thread that sleeps on the condition with another mutex, where that is not allowed.
inline ThreadSet with_other_mutex(const View& view, Address condition, Address guard) {
    if (!view.machine().program().strictness.has_posix_objects) return {};
    for (const ThreadId sleeper : view.sleepers(queue_at(condition))) {
        if (view.address(view.frame(sleeper), view.op(sleeper).guard) != guard)
            return ThreadSet::of(sleeper);
    }
    return {};
}

/// Java lets only the holder of an object's lock notify on it.
inline bool may_notify(Stepper& step) {
    const std::optional<VariableId> lock = step.variable(step.current().target).monitor;
    return !lock || step.machine().program().variable(*lock).type == Type::Monitor ||
           mutex::check_owner(step, step.layout().variable(*lock).base);
}

}  // namespace condition

template <>
inline void run<OpCode::ConditionWait>(Stepper& step, Address condition) {
    const lang::Op& op = step.current();
    const std::optional<Address> guard = step.locate(op.guard);
    if (!guard) return;
    if (step.variable(op.guard).type == lang::Type::Monitor) {
        monitor::release(step, *guard);
    } else {
        if (op.is(lang::Variant::GivesCode) && setting::checks_owner(step.settings(*guard)) &&
            !step.owns(step.self(), *guard))
            return step.done(0);
        if (const ThreadSet other = condition::with_other_mutex(step, condition, *guard);
            !other.empty())
            return step.fail(Cause::TwoMutexes, tag_of(other.front()));
        const std::optional<Word> holds = mutex::release_all(step, op.guard, *guard);
        if (!holds) return;
        if (op.result.present()) step.own_frame()[op.result.value] = *holds;
    }
    step.sleep(queue_at(condition), step.variable(op.target).qualifiers.fifo);
}

template <>
inline void run<OpCode::ConditionTimedWait>(Stepper& step, Address condition) {
    run<OpCode::ConditionWait>(step, condition);
}

template <>
inline void time_out<OpCode::ConditionTimedWait>(Stepper& step, Address /*condition*/) {
    step.wake(step.self(), -step.argument(step.current().result));
}

/// The waiters with the lowest priority number; of a `fifo condition`, the longest of those.
template <>
inline ThreadSet wakes<OpCode::ConditionSignal>(const View& view, Address condition) {
    ThreadSet best;
    Word lowest = INT32_MAX;
    for (const ThreadId waiter : view.sleepers(queue_at(condition))) {
        const Word priority = view.value(waiter, view.op(waiter).a);
        if (priority < lowest) best = {};
        lowest = std::min(lowest, priority);
        if (priority == lowest) best.add(waiter);
    }
    return view.foremost(best);
}

template <>
inline void run<OpCode::ConditionSignal>(Stepper& step, Address condition) {
    if (!condition::may_notify(step)) return;
    const ThreadSet waiters = wakes<OpCode::ConditionSignal>(step, condition);
    if (waiters.empty()) {
        step.note(Event::Kind::Lost, condition);
        return step.done();
    }
    const lang::Op& op = step.current();
    const ThreadId waiter = step.choose(waiters);
    const Address monitor = step.layout().variable(op.guard.variable).base;
    switch (step.variable(op.target).discipline) {
        case lang::Discipline::Mesa: condition::wake_waiter(step, waiter); return step.done();
        case lang::Discipline::Hoare:
            step.count_hold(step.identity(step.self()), -1);
            monitor::hand_over(step, monitor, waiter);
            return step.sleep(queue_at(monitor), true);
        case lang::Discipline::Hansen: step.requeue(waiter, queue_at(monitor)); return step.done();
    }
}

template <>
inline void run<OpCode::ConditionBroadcast>(Stepper& step, Address condition) {
    if (!condition::may_notify(step)) return;
    const ThreadSet waiters = step.sleepers(queue_at(condition));
    if (waiters.empty()) step.note(Event::Kind::Lost, condition);
    for (const ThreadId waiter : waiters) condition::wake_waiter(step, waiter);
    step.done();
}

template <>
inline Word observe<OpCode::HasWaiters>(const View& view, Address condition) {
    return Word{!view.sleepers(queue_at(condition)).empty()};
}

}  // namespace interleave::vm
