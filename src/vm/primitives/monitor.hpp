#pragma once

#include "vm/stepper.hpp"

/// Word 0: the tag of the thread inside; entry is as for a mutex. The queue at this address is the
/// urgent one, served before callers: Hoare signallers, or the waiter that a Hansen signal chose.
namespace interleave::vm::monitor {

void leave(Stepper& step, Address monitor);
/// Frees the monitor, or passes it to the head of the urgent queue.
void release(Stepper& step, Address monitor);
/// Gives the monitor to a sleeper, and wakes it.
void hand_over(Stepper& step, Address monitor, ThreadId sleeper);

}  // namespace interleave::vm::monitor
