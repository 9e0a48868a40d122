#pragma once

#include <cstddef>
#include <vector>

#include "vm/machine.hpp"

namespace interleave::prover {

/// For each thread, the first of the run of threads that nothing can tell it from: its *twins*.
[[nodiscard]] std::vector<std::size_t> first_twins(const vm::Machine& machine);

}  // namespace interleave::prover
