#pragma once

#include "prover/check.hpp"

namespace interleave::prover {

/// Takes out steps and changes of thread that the finding does not need, as far as a bounded
/// effort goes. It must not be a cycle.
void simplify(const vm::Machine& machine, Finding& finding);

}  // namespace interleave::prover
