#pragma once

#include "game/repair/work.hpp"

/// A repair's work, judged by what its threads do, however they are written. `atlas` is of the
/// repair. Each throws RuleBroken.
namespace interleave::game {

/// In each run that is known, no thread is new, and each does what its original would have.
void check_each_run(const Work& work, const Behaviour& repair, const Atlas& atlas);

/// Whatever each thread could do, it still can; as many can exist at once; and what one computed,
/// it does not now make up. The behaviour must be complete.
void check_nothing_is_lost(const Work& work, const Behaviour& repair, const Atlas& atlas);

/// No thread has come to assert only what it made up itself.
void check_assertions_live(const Work& work, const lang::Program& repaired);

}  // namespace interleave::game
