#pragma once

#include <map>
#include <stop_token>
#include <string>

#include "game/repair/claims.hpp"
#include "game/repair/verdict.hpp"
#include "game/repair/work.hpp"

namespace interleave::game {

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
    /// It must have been compiled as the level's students would.
    [[nodiscard]] RepairVerdict judge_compiled(const vm::Machine& repair,
                                               const prover::Limits& limits) const;

private:
    class Hearing;

    vm::Machine original_;
    lang::Environment environment_;
    level::Challenge challenge_;
    Work work_;
    /// Those of the requirements, by their text.
    std::map<std::string, Claim> claims_;
};

}  // namespace interleave::game
