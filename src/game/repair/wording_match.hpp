#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "game/repair/kept_statements.hpp"
#include "prover/check.hpp"

namespace interleave::game {

/// The work of an original, judged by whether a repair keeps its statements and still runs them.
/// It needs nothing from the author, and serves for C. Immutable once built.
class WordingMatch {
public:
    /// The original must outlive this.
    WordingMatch(const vm::Machine& original, std::set<std::string> work,
                 const std::vector<int>& locked, const prover::Limits& limits);

    /// Searches the repair, as `traced`. Throws RuleBroken if it has lost a statement; or if
    /// a complete search shows that it no longer runs one.
    [[nodiscard]] prover::Report search(const vm::Machine& repaired, const prover::Request& request,
                                        std::optional<vm::Machine>& traced) const;

private:
    /// By thread.
    using Kept = std::vector<std::vector<KeptStatement>>;

    [[nodiscard]] Kept match_statements(const lang::Program& repaired) const;

    const vm::Machine& original_;
    std::set<std::string> work_;
    Kept kept_;
    std::vector<prover::Coverage> coverage_;
};

}  // namespace interleave::game
