#pragma once

#include <string>

#include "game/causes/gap_question.hpp"

/// The question about the gap, and its answers. Markdown.
namespace interleave::game {

[[nodiscard]] std::string gap_prompt(const GapQuestion& question);
[[nodiscard]] std::string gap_verdict(const lang::Program& program, const GapQuestion& question,
                                      CodePlace place);
/// For a player who has missed it.
[[nodiscard]] std::string gap_disclosure(const lang::Program& program, const GapQuestion& question);

}  // namespace interleave::game
