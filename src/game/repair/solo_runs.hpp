#pragma once

#include "game/repair/work.hpp"

namespace interleave::game {

/// A declared thread that runs alone meets no race, so it must compute what it did before; and,
/// unless the work is guessed, from other starting values too. Throws RuleBroken.
void check_solo_runs(const Work& work, const vm::Machine& repaired);

}  // namespace interleave::game
