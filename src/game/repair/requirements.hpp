#pragma once

#include "game/repair/behaviour.hpp"
#include "level/repair_terms.hpp"

namespace interleave::game {

/// Of any kind but Uses. The behaviour must be complete. Throws RuleBroken.
void check_requirement(const level::Requirement& requirement, const lang::Program& original,
                       const Behaviour& repair);

}  // namespace interleave::game
