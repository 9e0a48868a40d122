#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "game/repair/checklist.hpp"
#include "game/repair/refusal.hpp"
#include "prover/check.hpp"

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
        /// The submitted code, perhaps at a larger size.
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

    // Each of these settles an item of the checklist.
    void note_broken_rule(std::size_t item, const vm::Machine& machine, const RuleBroken& broken);
    void note_undecided(std::size_t item, const std::string& why);
    /// True if the report is complete, and has nothing `forbidden`. `lead` goes on "that ends in".
    bool note_search(std::size_t item, const vm::Machine& machine, const prover::Report& report,
                     vm::FindingSet forbidden, const std::string& lead);
};

}  // namespace interleave::game
