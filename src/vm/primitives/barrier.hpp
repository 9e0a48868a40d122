#pragma once

#include "vm/stepper.hpp"

/// Word 0: how many have arrived. They sleep in its queue.
namespace interleave::vm::barrier {

/// How many it waits for.
[[nodiscard]] Word parties(const View& view, Address barrier);

void wait(Stepper& step, Address barrier);

}  // namespace interleave::vm::barrier
