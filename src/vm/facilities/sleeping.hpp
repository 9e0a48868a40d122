#pragma once

#include "vm/stepper.hpp"

/// `sleep()` and `wakeup(Thread)`. They keep no state beyond who sleeps.
namespace interleave::vm::sleeping {

void wakeup(Stepper& step);

}  // namespace interleave::vm::sleeping
