#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <string_view>

/// Sentences cite steps as "step 4", counted from 1.
namespace interleave::game {

constexpr std::string_view kStepScheme = "step:";

/// The Markdown with each of those made a link, to "step:4".
[[nodiscard]] std::string with_step_links(std::string_view text);
/// The same text, with other numbers for its steps.
[[nodiscard]] std::string renumbered(std::string_view text,
                                     const std::function<std::size_t(std::size_t)>& number_of);
[[nodiscard]] std::set<std::size_t> cited_steps(std::span<const std::string> sentences);

}  // namespace interleave::game
