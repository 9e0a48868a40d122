#pragma once

#include "prover/check.hpp"
#include "prover/graph.hpp"

namespace interleave::prover {

/// After an unfinished search of `count` states: the variable most likely to have no bound.
[[nodiscard]] std::optional<Growth> find_growth(const vm::Machine& machine, std::size_t count,
                                                const std::function<vm::State(Node)>& state_at);

}  // namespace interleave::prover
