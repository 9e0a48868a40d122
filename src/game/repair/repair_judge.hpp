#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include <map>
#include "game/repair/checklist.hpp"
#include "game/repair/effects.hpp"
#include "game/repair/wording_match.hpp"

namespace interleave::game {

struct RepairVerdict {
    enum class Kind : std::uint8_t {
        Passed,
        DoesNotCompile,
        /// It takes away what had to stay, uses what is not allowed, or misses a requirement.
        BreaksRule,
        StillFails,
        /// The search hit a limit. That is not a pass.
        Undecided,
    };

    /// A run that shows what is wrong.
    struct Evidence {
        /// The submitted code, or a larger trial of it.
        vm::Machine machine;
        /// Its kind means something only for StillFails.
        prover::Finding run;
    };

    Kind kind = Kind::Passed;
    /// Markdown. Of the first thing that is wrong.
    std::string message;
    /// Where in the submitted code, if anywhere.
    std::optional<lang::Span> place;
    std::optional<Evidence> evidence;
    std::vector<ChecklistItem> checklist;
    std::size_t states = 0;

    [[nodiscard]] bool passed() const { return kind == Kind::Passed; }
};

/// The same for every computer, so that the game and the grader agree.
[[nodiscard]] prover::Limits repair_limits(std::stop_token stop = {});

/// Judges repairs of one challenge. It never looks at the author's solution, so a student's copy
/// of a level judges alike. docs/repairs.md lists the rules. Any number of threads may use one.
class RepairJudge {
public:
    /// Searches the original, to learn what each thread does in it.
    RepairJudge(const level::Level& level, level::Challenge challenge,
                const std::stop_token& stop = {});
    RepairJudge(const RepairJudge&) = delete;
    RepairJudge& operator=(const RepairJudge&) = delete;

    [[nodiscard]] RepairVerdict judge(const std::string& code,
                                      const std::stop_token& stop = {}) const {
        return judge_within(code, repair_limits(stop));
    }
    [[nodiscard]] RepairVerdict judge_within(const std::string& code,
                                             const prover::Limits& limits) const;

private:
    class Hearing;

    [[nodiscard]] const Effects& effects() const;

    vm::Machine original_;
    lang::Environment environment_;
    level::Challenge challenge_;
    std::stop_token stop_;
    std::set<std::string> work_;
    /// The original with each claim of the requirements added, by that code.
    std::map<std::string, vm::Machine> claims_;
    /// Where the author has not said what the work is, or it cannot be followed.
    std::optional<WordingMatch> wording_;
    mutable std::once_flag effects_once_;
    mutable std::optional<Effects> effects_;
};

}  // namespace interleave::game
