#pragma once

#include "vm/primitives/semaphore.hpp"

/// A semaphore whose count stops at 1.
namespace interleave::vm {

template <>
inline void run<OpCode::BinaryWait>(Stepper& step, Address semaphore) {
    run<OpCode::SemaphoreWait>(step, semaphore);
}

template <>
inline void run<OpCode::BinaryTryWait>(Stepper& step, Address semaphore) {
    run<OpCode::SemaphoreTryWait>(step, semaphore);
}

template <>
inline void run<OpCode::BinaryTimedWait>(Stepper& step, Address semaphore) {
    run<OpCode::SemaphoreTimedWait>(step, semaphore);
}

template <>
inline void time_out<OpCode::BinaryTimedWait>(Stepper& step, Address semaphore) {
    time_out<OpCode::SemaphoreTimedWait>(step, semaphore);
}

template <>
inline ThreadSet wakes<OpCode::BinarySignal>(const View& view, Address semaphore) {
    return semaphore::next_to_wake(view, semaphore);
}

template <>
inline void run<OpCode::BinarySignal>(Stepper& step, Address semaphore) {
    if (step[semaphore] == 1) step.note(Event::Kind::Lost, semaphore);
    semaphore::signal(step, semaphore, 1);
}

}  // namespace interleave::vm
