#pragma once

#include "vm/machine.hpp"

namespace interleave::game {

/// Where a variable of the original, or a function that it starts, is gone and a new one is used
/// as it was, the new one has the old name. Nothing else differs, so a schedule fits both.
[[nodiscard]] vm::Machine with_old_names(const lang::Program& original, const vm::Machine& repair);

}  // namespace interleave::game
