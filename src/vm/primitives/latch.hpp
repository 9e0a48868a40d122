#pragma once

#include "vm/meaning.hpp"

/// Word 0: what it has left to count. It has no queue: a waiter passes by stepping at zero.
namespace interleave::vm {

template <>
inline void run<OpCode::LatchCountDown>(Stepper& step, Address latch) {
    if (step[latch] == 0) return step.fail(Cause::Misuse);
    --step.at(latch);
    step.done();
}

template <>
inline Obstacle blocked<OpCode::LatchWait>(const View& view, ThreadId /*thread*/, Address latch) {
    return unless(view[latch] == 0);
}

template <>
inline void run<OpCode::LatchWait>(Stepper& step, Address /*latch*/) {
    step.done();
}

}  // namespace interleave::vm
