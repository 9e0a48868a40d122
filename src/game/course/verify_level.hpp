#pragma once

#include <string>
#include <vector>

#include "game/repair/repair_judge.hpp"

namespace interleave::game {

/// What can be proved about a level. Sentences are Markdown.
struct Verification {
    std::vector<std::string> problems;
    std::vector<std::string> warnings;
    /// A line on each challenge that holds up.
    std::vector<std::string> facts;
    /// Runs in which a solution, or a repair that should pass, goes wrong.
    std::vector<RepairVerdict::Evidence> failing_runs;

    [[nodiscard]] bool ok() const { return problems.empty(); }
};

/// The search that decides a challenge.
[[nodiscard]] prover::Request request_for(const level::Challenge& challenge, prover::Limits limits);

/// Proves that each goal can be reached, that verdicts rest on complete searches, and that a
/// repair is needed and possible.
[[nodiscard]] Verification verify_level(const level::Level& level,
                                        const prover::Limits& limits = {});

}  // namespace interleave::game
