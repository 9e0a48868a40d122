#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "level/level.hpp"

namespace interleave::game {

struct ChecklistItem {
    /// Markdown.
    std::string text;
    /// Empty if it has not been decided.
    std::optional<bool> holds{};
};

/// The findings that a repair must be free of. Only starvation and data races are the author's
/// choice: without the others, blocking everybody would pass.
[[nodiscard]] vm::FindingSet forbidden_findings(const level::Challenge& challenge);
/// That none of those can happen, in words that need no teaching.
[[nodiscard]] std::string promise_of(const level::Challenge& challenge);

/// All that a repair is asked, undecided: the work, the findings, each requirement, each size; then
/// the `possible`s of the original, if it has any; and last the tools, if they are limited.
[[nodiscard]] std::vector<ChecklistItem> checklist_for(const level::Challenge& challenge,
                                                       const lang::Program& original);

/// Whether a repair may use one of lang::construct_names.
[[nodiscard]] bool may_use(std::string_view construct, const level::Challenge& challenge,
                           const lang::Program& original);
/// "You may bring in `mutex` or `monitor`." The challenge must limit them.
[[nodiscard]] std::string tools_text(const level::Challenge& challenge);

/// "4 threads of `Rower`, and 2 rounds of `Rower`"
[[nodiscard]] std::string size_text(const level::LargerSize& size);

}  // namespace interleave::game
