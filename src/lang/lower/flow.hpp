#pragma once

#include "lang/program/program.hpp"

/// What the ops of a linked routine can tell from the ways that lead to them, and on from them.
namespace interleave::lang::lower {

/// Sets Op::winds_down.
void mark_winding_down(Routine& main);
/// Sets Op::holds_permit, for the semaphores on which the routine has an op of that code. A thread
/// uses one as a lock if it signals it too; `main` may end without doing so.
void mark_held_permits(const Program& program, Routine& routine, OpCode telling);

}  // namespace interleave::lang::lower
