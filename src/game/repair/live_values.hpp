#pragma once

#include <vector>

#include "lang/program/program.hpp"

namespace interleave::game {

/// By pc: whether what the op stores, tests or asserts could depend on something from outside the
/// thread. Else the thread has made it up itself.
[[nodiscard]] std::vector<bool> find_live_values(const lang::Routine& code);

}  // namespace interleave::game
