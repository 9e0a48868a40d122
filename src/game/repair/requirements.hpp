#pragma once

#include "game/repair/work.hpp"
#include "level/repair_terms.hpp"

namespace interleave::game {

/// Of any kind that needs no other program: not Uses, or a claim. The behaviour must be complete.
/// Throws RuleBroken.
void check_requirement(const level::Requirement& requirement, const Work& work,
                       const Behaviour& repair, const Atlas& atlas);

}  // namespace interleave::game
