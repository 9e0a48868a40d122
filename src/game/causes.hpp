#pragma once

#include "game/run.hpp"

namespace interleave::game {

/// Looks through a run for the classic ways in which threads trip each other up (a lost update, a
/// stale test, a lost signal...) and tells those that it finds, most telling first. `suspects` are
/// the threads that failed; empty stands for all.
[[nodiscard]] std::vector<std::string> find_causes(const Run& run, vm::ThreadSet suspects,
                                                   vm::FindingKind kind);

}  // namespace interleave::game
