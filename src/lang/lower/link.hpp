#pragma once

#include "lang/program/program.hpp"

namespace interleave::lang::lower {

/// Makes an emitted routine runnable: jumps become edges and so take no step, unreachable ops go,
/// registers get their frame slots, and each op learns which of them are live.
void link(Routine& routine);

}  // namespace interleave::lang::lower
