#pragma once

#include "prover/check.hpp"

namespace interleave::prover {

/// Plays one schedule, to see which threads and which loop multiply the states most.
[[nodiscard]] Bottleneck find_bottleneck(const vm::Machine& machine);

}  // namespace interleave::prover
