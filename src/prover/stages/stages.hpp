#pragma once

#include "prover/check.hpp"
#include "prover/traces/finding_log.hpp"

namespace interleave::prover {

/// The reduced search, in the stages that docs/prover.md describes. Findings go to the log.
[[nodiscard]] Report search_in_stages(const vm::Machine& machine, const Request& request,
                                      FindingLog& log);

}  // namespace interleave::prover
