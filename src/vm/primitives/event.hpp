#pragma once

#include "vm/meaning.hpp"

/// Word 0: whether it is set. It has no queue: a waiter passes by stepping while it is.
namespace interleave::vm {

template <>
inline void run<OpCode::EventSet>(Stepper& step, Address event) {
    step.at(event) = 1;
    step.done();
}

template <>
inline void run<OpCode::EventReset>(Stepper& step, Address event) {
    step.at(event) = 0;
    step.done();
}

template <>
inline Obstacle blocked<OpCode::EventWait>(const View& view, ThreadId /*thread*/, Address event) {
    return unless(view[event] != 0);
}

template <>
inline void run<OpCode::EventWait>(Stepper& step, Address /*event*/) {
    step.done();
}

}  // namespace interleave::vm
