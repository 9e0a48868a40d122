#pragma once

#include "vm/stepper.hpp"

/// Making and ending blocks.
namespace interleave::vm::heap {

/// Allocate and Malloc.
void allocate(Stepper& step);
/// Release and Free.
void free(Stepper& step);
void own_block(Stepper& step);
/// Ends the locals, thread-locals and calls of the stepping thread. False if that failed.
[[nodiscard]] bool free_all_of_thread(Stepper& step);

/// Other threads may now reach what `value` points to, if it is a pointer, and all beyond that.
void share(Stepper& step, Word value);

/// Adds the globals to a state that has no blocks yet.
void make_globals(const lang::Program& program, State& state);

}  // namespace interleave::vm::heap
