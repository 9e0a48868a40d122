#pragma once

#include "game/repair/work.hpp"

/// The rules for a repair that need no search. Each throws RuleBroken.
namespace interleave::game {

/// Outside the places to fill in, it is the original; and nothing in them reaches out.
void check_frame(const lang::Program& original, const lang::Program& repaired);

/// Declared threads, checks, variables and constructs.
void check_structure(const Work& work, const vm::Machine& machine,
                     const level::Challenge& challenge);

}  // namespace interleave::game
