#pragma once

#include <optional>

#include "level/level.hpp"
#include "prover/check.hpp"

namespace interleave::game {

/// A run that could not happen if a wrong reason were true.
struct CounterRun {
    /// The level's code, with the reason's edits.
    vm::Machine machine;
    vm::Schedule schedule;
    /// The failure that it ends in; none if it ends where the reason says that no run comes.
    vm::FindingSet failure;
};

/// Empty if the reason gives nothing to look for, or none is found. Throws lang::SourceError if its
/// condition or its edits do not compile.
[[nodiscard]] std::optional<CounterRun> find_counter_run(const level::Level& level,
                                                         const level::Reason& reason,
                                                         const prover::Limits& limits);

}  // namespace interleave::game
