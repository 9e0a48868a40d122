#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "game/play/run.hpp"
#include "level/trace.hpp"

namespace interleave::game {

/// A trace played to its end, and what that end really is.
struct Replay {
    Run run;
    std::optional<Loop> loop;
    std::optional<vm::FindingKind> finding;
};

/// `wanted` picks among findings that hold together, and says whether data races count.
/// Throws lang::SourceError at a move that is not legal, or once `max_work` micro-ops have run.
[[nodiscard]] Replay replay(const vm::Machine& machine, const level::Trace& trace,
                            vm::FindingSet wanted, std::size_t max_work = SIZE_MAX);
[[nodiscard]] Replay replay(const vm::Machine& machine, const prover::Finding& finding);

/// The finding that holds at the end of a run, if any: one of `wanted` if there is a choice.
[[nodiscard]] std::optional<vm::FindingKind> finding_at_cursor(const Run& run,
                                                               const std::optional<Loop>& loop,
                                                               vm::FindingSet wanted);

/// The past of a run as a schedule and, if there is a loop, a cycle.
[[nodiscard]] prover::Finding split_at_loop(const Run& run, const std::optional<Loop>& loop);

}  // namespace interleave::game
