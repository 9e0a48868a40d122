#pragma once

#include <optional>
#include <string>
#include <vector>

#include "game/play/run.hpp"
#include "prover/check.hpp"

/// What happened in a run, in Markdown sentences.
namespace interleave::game {

/// `kind` must hold at the cursor; for livelock and starvation, by way of `loop`.
[[nodiscard]] std::vector<std::string> explain_finding(const Run& run, vm::FindingKind kind,
                                                       const std::optional<Loop>& loop);

/// Why a loop is not a finding.
[[nodiscard]] std::string explain_harmless_loop(const Run& run, const Loop& loop);

/// For a fault that is no finding.
[[nodiscard]] std::string explain_machine_limit(const vm::Machine& machine, const vm::Fault& fault);

}  // namespace interleave::game
