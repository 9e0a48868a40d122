#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "prover/check.hpp"

/// What a search came to, and what that covers, in Markdown sentences.
namespace interleave::game {

/// Why a search stopped short, and what it saw growing. Empty if it was complete.
[[nodiscard]] std::string explain_incomplete(const vm::Machine& machine,
                                             const prover::Report& report);
/// ", with store buffers of 16", to follow a claim about every schedule; or nothing.
[[nodiscard]] std::string proviso_of(const prover::Report& report);
/// What was looked for, and what was not.
[[nodiscard]] std::string coverage_text(const lang::Program& program,
                                        const prover::Request& request);
/// The program's own, and those that depend on the machine.
[[nodiscard]] std::vector<lang::Warning> warnings_for(const vm::Machine& machine);
/// Of a finding that has one.
[[nodiscard]] std::string spurious_wakeup_text(const prover::Finding& finding);
/// Those that only a search can give.
[[nodiscard]] std::vector<lang::Warning> warnings_from(const vm::Machine& machine,
                                                       const prover::Report& report);
/// What a verdict on the program takes for granted, each to follow "It assumes that".
[[nodiscard]] std::vector<lang::Assumption> assumptions_of(const vm::Machine& machine,
                                                           const prover::Report& report);
/// The same in a sentence, after `lead`; empty if there is nothing.
[[nodiscard]] std::string assumptions_text(const vm::Machine& machine, const prover::Report& report,
                                           std::string_view lead = "");

/// One of the textbook's three questions about a critical section.
struct Answer {
    std::string_view question;
    /// Empty if the search cannot tell.
    std::optional<bool> holds;
    std::string text;
};
/// Mutual exclusion, progress and bounded waiting; none for a program without sections.
[[nodiscard]] std::vector<Answer> textbook_answers(const vm::Machine& machine,
                                                   const prover::Request& request,
                                                   const prover::Report& report);

}  // namespace interleave::game
