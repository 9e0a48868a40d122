#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "game/repair/kept_statements.hpp"
#include "prover/check.hpp"

namespace interleave::game {

struct RepairVerdict {
    enum class Kind : std::uint8_t {
        Passed,
        DoesNotCompile,
        /// It takes away what had to stay, or uses what is not allowed.
        BreaksRule,
        StillFails,
        /// The search hit a limit. That is not a pass.
        Undecided,
    };

    Kind kind = Kind::Passed;
    /// Markdown.
    std::string message;
    /// Where in the submitted code, if anywhere.
    std::optional<lang::Span> place;
    /// For StillFails: a schedule of the submitted code.
    prover::Finding counterexample;
    std::size_t states = 0;

    [[nodiscard]] bool passed() const { return kind == Kind::Passed; }
};

/// The same for every computer, so that the game and the grader agree.
[[nodiscard]] prover::Limits repair_limits(std::stop_token stop = {});

/// The findings that a repair must be free of. Only starvation and data races are the author's
/// choice: without the others, blocking everybody would pass.
[[nodiscard]] vm::FindingSet forbidden_findings(const level::Challenge& challenge);

/// Judges repairs of one challenge. It never looks at the author's solution, so a student's copy
/// of a level judges alike. docs/levels.md lists the rules. Immutable once built.
class RepairJudge {
public:
    /// Searches the original, to learn what each thread does in it.
    RepairJudge(const level::Level& level, level::Challenge challenge,
                const std::stop_token& stop = {});

    [[nodiscard]] RepairVerdict judge(const std::string& code,
                                      const std::stop_token& stop = {}) const;

private:
    /// A program with a bit on each kept statement, and what a search of it found.
    struct Traced {
        std::vector<std::vector<KeptStatement>> kept;
        prover::Report report;
        std::string why_incomplete;
    };

    [[nodiscard]] Traced trace(const lang::Program& program,
                               std::vector<std::vector<KeptStatement>> kept, bool liveness,
                               const std::stop_token& stop) const;
    [[nodiscard]] std::vector<std::vector<KeptStatement>> match_statements(
        const lang::Program& repaired) const;
    void check_coverage(const lang::Program& repaired, const Traced& traced) const;

    vm::Machine original_;
    lang::Environment environment_;
    level::Challenge challenge_;
    std::set<std::string> work_;
    Traced baseline_;
};

}  // namespace interleave::game
