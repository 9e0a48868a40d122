#pragma once

#include <cstdint>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::prover {

/// For each op, a bit for each of the first 64 local slots that is in scope there but will be
/// overwritten before it is read. The player is shown such values; the search can forget them.
[[nodiscard]] std::vector<std::uint64_t> find_dead_locals(const lang::Routine& code);

}  // namespace interleave::prover
