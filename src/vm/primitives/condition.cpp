#include "vm/primitives/condition.hpp"

#include <algorithm>

#include "vm/primitives/monitor.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::vm::condition {

void wake_waiter(Stepper& step, ThreadId waiter) {
    // The result of the wait already holds how often the waiter had locked a recursive mutex.
    step.wake(waiter, step.value(waiter, step.op(waiter).result));
}

ThreadSet next_to_wake(const View& view, Address condition) {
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

void wait(Stepper& step, Address condition) {
    const lang::Op& op = step.current();
    const std::optional<Address> guard = step.locate(op.guard);
    if (!guard) return;
    if (step.variable(op.guard).type == lang::Type::Monitor) {
        monitor::release(step, *guard);
    } else {
        const std::optional<Word> holds = mutex::release_all(step, op.guard, *guard);
        if (!holds) return;
        if (op.result.present()) step.own_frame()[op.result.value] = *holds;
    }
    step.sleep(queue_at(condition), step.variable(op.target).qualifiers.fifo);
}

void signal(Stepper& step, Address condition) {
    const ThreadSet waiters = next_to_wake(step, condition);
    if (waiters.empty()) {
        step.note(Event::Kind::Lost, condition);
        return step.done();
    }
    const lang::Op& op = step.current();
    const ThreadId waiter = step.choose(waiters);
    const Address monitor = step.layout().variable(op.guard.variable).base;
    switch (step.variable(op.target).discipline) {
        case lang::Discipline::Mesa: wake_waiter(step, waiter); return step.done();
        case lang::Discipline::Hoare:
            monitor::hand_over(step, monitor, waiter);
            return step.sleep(queue_at(monitor), true);
        case lang::Discipline::Hansen: step.requeue(waiter, queue_at(monitor)); return step.done();
    }
}

void broadcast(Stepper& step, Address condition) {
    const ThreadSet waiters = step.sleepers(queue_at(condition));
    if (waiters.empty()) step.note(Event::Kind::Lost, condition);
    for (const ThreadId waiter : waiters) wake_waiter(step, waiter);
    step.done();
}

}  // namespace interleave::vm::condition
