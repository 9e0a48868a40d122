#pragma once

#include "vm/meaning.hpp"

/// Word 0: how many have arrived. They sleep in its queue.
namespace interleave::vm {

template <>
inline void run<OpCode::BarrierWait>(Stepper& step, Address barrier) {
    if (step.declared_with(barrier) == 0)
        return step.fail(Cause::Uninitialised, static_cast<Word>(barrier));
    if (++step.at(barrier) < step.declared_with(barrier))
        return step.sleep(queue_at(barrier), false);
    step.at(barrier) = 0;
    for (const ThreadId waiter : step.sleepers(queue_at(barrier))) step.wake(waiter);
    // PTHREAD_BARRIER_SERIAL_THREAD
    step.done(-1);
}

}  // namespace interleave::vm
