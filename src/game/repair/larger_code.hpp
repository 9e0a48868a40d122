#pragma once

#include <string>

#include "level/repair_terms.hpp"
#include "vm/state.hpp"

namespace interleave::game {

/// A repair's code at a larger size, with its lines where they were. The size speaks of things by
/// their old names. `existing` are the threads that its runs have. Throws RuleBroken if something
/// that the size names is gone.
[[nodiscard]] std::string larger_code(const lang::Program& as_written,
                                      const lang::Program& with_old_names, vm::ThreadSet existing,
                                      const level::LargerSize& size);

}  // namespace interleave::game
