#pragma once

#include "game/repair/work.hpp"

/// The rules for a repair that need no search. Each throws RuleBroken.
namespace interleave::game {

/// Outside the places to fill in, it is the original; and nothing in them reaches out.
void check_frame(const lang::Program& original, const lang::Program& repaired);

/// Declared threads, checks and variables.
void check_structure(const Work& work, const vm::Machine& machine,
                     const level::Challenge& challenge);
/// That it uses no tool that the challenge forbids.
void check_constructs(const lang::Program& original, const lang::Program& repaired,
                      const level::Challenge& challenge);

}  // namespace interleave::game
