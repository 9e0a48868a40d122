#pragma once

#include <cstddef>

#include "prover/check.hpp"

namespace interleave::prover {

/// Plays one schedule, to see which threads and which loop multiply the states most.
[[nodiscard]] Bottleneck find_bottleneck(const vm::Machine& machine, std::size_t states_searched);

}  // namespace interleave::prover
