#pragma once

#include <cstddef>
#include <optional>

#include "prover/check.hpp"

namespace interleave::prover {

/// Why a search could not end, if it is a value with no bound. It looks in seeded random runs for
/// a lap that adds the same to some values each time, and then plays that lap again with them
/// near the end of their range. A counter with a bound, however large, fails that test.
[[nodiscard]] std::optional<Growth> find_growth(const vm::Machine& machine,
                                                std::size_t states_searched);

}  // namespace interleave::prover
