#pragma once

#include "vm/stepper.hpp"

/// Word 0: the count. Below zero, it is minus the number of sleepers in its queue.
namespace interleave::vm::semaphore {

/// The longest waiter; or every waiter, if the semaphore is weak.
[[nodiscard]] ThreadSet next_to_wake(const View& view, Address semaphore);

void wait(Stepper& step, Address semaphore);
void try_wait(Stepper& step, Address semaphore);
void signal(Stepper& step, Address semaphore);
/// The stepping thread is asleep in `timed_wait`.
void time_out(Stepper& step);

}  // namespace interleave::vm::semaphore
