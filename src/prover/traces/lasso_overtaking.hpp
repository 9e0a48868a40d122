#pragma once

#include <optional>

#include "prover/check.hpp"

namespace interleave::prover {

/// Waiting with no bound, if the finding's cycle shows some. That spares a search for it.
[[nodiscard]] std::optional<Overtaking> endless_overtaking_in(const vm::Machine& machine,
                                                              const Finding& lasso);

}  // namespace interleave::prover
