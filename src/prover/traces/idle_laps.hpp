#pragma once

#include "prover/check.hpp"

/// An *idle lap* is a series of one thread's steps that changes nothing shared and leaves the
/// thread as it was. A search runs many of them ahead; a reader needs at most the one that gives
/// a thread its turn in a cycle. Each removal is checked by playing what is left.
namespace interleave::prover {

void remove_idle_laps(const vm::Machine& machine, Finding& finding);
void remove_idle_laps(const vm::Machine& machine, Overtaking& overtaking);

}  // namespace interleave::prover
