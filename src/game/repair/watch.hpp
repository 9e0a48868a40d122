#pragma once

#include "game/repair/work.hpp"

namespace interleave::game {

/// In every run, the repair's thread does what its original would have done with the values that it
/// saw. Throws RuleBroken.
void watch_thread(const Work& work, const Behaviour& repair, const Atlas& atlas, ThreadId thread);

/// What every complaint about the work ends with.
constexpr const char* kWorkMustStay =
    "A repair may make a thread wait, but its work must stay as it was.";

}  // namespace interleave::game
