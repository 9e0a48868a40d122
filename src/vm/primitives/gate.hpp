#pragma once

#include "vm/stepper.hpp"

/// Events and latches. Neither has a queue: a waiter passes by stepping while the gate is open.
/// Word 0: whether the event is set, or what the latch has left to count.
namespace interleave::vm::gate {

void set_event(Stepper& step, Address event, bool is_set);
void count_down(Stepper& step, Address latch);

}  // namespace interleave::vm::gate
