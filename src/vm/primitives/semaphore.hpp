#pragma once

#include <algorithm>
#include <cstdint>

#include "vm/meaning.hpp"

/// Word 0: the count. Below zero, it is minus the number of sleepers in its queue.
namespace interleave::vm {

namespace semaphore {

/// The longest waiter; or every waiter, if the semaphore is weak.
[[nodiscard]] inline ThreadSet next_to_wake(const View& view, Address semaphore) {
    return view[semaphore] < 0 ? view.foremost(view.sleepers(queue_at(semaphore))) : ThreadSet();
}

/// The count stops at `most`.
inline void signal(Stepper& step, Address semaphore, Word most) {
    const ThreadSet waiters = next_to_wake(step, semaphore);
    if (step[semaphore] < most) ++step.at(semaphore);
    step.note(Event::Kind::Released, semaphore);
    if (!waiters.empty()) step.wake(step.choose(waiters), 1);
    step.done();
}

}  // namespace semaphore

template <>
inline void run<OpCode::SemaphoreWait>(Stepper& step, Address semaphore) {
    if (--step.at(semaphore) < 0) {
        return step.sleep(queue_at(semaphore),
                          !step.variable(step.current().target).qualifiers.weak);
    }
    step.note(Event::Kind::Acquired, semaphore);
    step.done(1);
}

template <>
inline void run<OpCode::SemaphoreTryWait>(Stepper& step, Address semaphore) {
    if (step[semaphore] > 0) return run<OpCode::SemaphoreWait>(step, semaphore);
    step.note(Event::Kind::FailedTry, semaphore);
    step.done(0);
}

template <>
inline void run<OpCode::SemaphoreTimedWait>(Stepper& step, Address semaphore) {
    run<OpCode::SemaphoreWait>(step, semaphore);
}

template <>
inline void time_out<OpCode::SemaphoreTimedWait>(Stepper& step, Address semaphore) {
    ++step.at(semaphore);
    step.wake(step.self(), 0);
}

template <>
inline ThreadSet wakes<OpCode::SemaphoreSignal>(const View& view, Address semaphore) {
    return semaphore::next_to_wake(view, semaphore);
}

template <>
inline void run<OpCode::SemaphoreSignal>(Stepper& step, Address semaphore) {
    semaphore::signal(step, semaphore, INT32_MAX);
}

/// Linux gives zero, not minus the number of sleepers.
template <>
inline Word observe<OpCode::SemaphoreValue>(const View& view, Address semaphore) {
    return std::max<Word>(from_bits(view[semaphore], lang::Scalar::Int), 0);
}

}  // namespace interleave::vm
