#pragma once

#include <string>

#include "prover/check.hpp"

namespace interleave::game {

/// The repair has the construct, and fails without it. One that cannot be taken out, such as a
/// qualifier, need only be there. Throws RuleBroken.
void check_use_of(std::string construct, const vm::Machine& repair, const prover::Request& proof);

}  // namespace interleave::game
