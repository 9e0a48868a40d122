#pragma once

#include "lang/program/program.hpp"

namespace interleave::game {

/// Where a variable of the original is gone and a new one is used as it was, gives the new one the
/// old name. True if any was.
bool restore_names(const lang::Program& original, lang::Program& repaired);

}  // namespace interleave::game
