#pragma once

#include <span>

#include "lang/checked/tree.hpp"
#include "lang/program/program.hpp"
#include "lang/read/preprocess.hpp"

namespace interleave::lang::lower {

/// Gives the program its routines of micro-ops, expanding calls in place where it can. Throws
/// SourceError at the first mistake.
void lower_file(const checked::File& file, std::span<const MacroUse> macro_uses, bool optimise,
                Program& program);

}  // namespace interleave::lang::lower
