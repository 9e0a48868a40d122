#pragma once

#include <string>

#include "game/repair/behaviour.hpp"

namespace interleave::game {

/// The last `possible` of `with_claim`, which is the original with the claim added, is tried on the
/// repair's variables. It must hold in some state; or, if `is_invariant`, it is the claim's
/// negation and must hold in none. Throws RuleBroken.
void check_claim(const vm::Machine& with_claim, const std::string& claim, bool is_invariant,
                 const Behaviour& repair);

}  // namespace interleave::game
