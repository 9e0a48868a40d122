#pragma once

#include "game/repair/behaviour.hpp"
#include "level/repair_terms.hpp"

namespace interleave::game {

/// Of any kind that needs no other program: not Uses, or a claim. The behaviour must be complete.
/// Throws RuleBroken.
void check_requirement(const level::Requirement& requirement, const lang::Program& original,
                       const Behaviour& repair);

}  // namespace interleave::game
