#pragma once

#include <string>
#include <vector>

#include "game/causes/diagnosis.hpp"

namespace interleave::game {

/// The decisions that made the run fail, in the program's own words. Markdown; empty if there are
/// none.
[[nodiscard]] std::vector<std::string> explain_decisions(const Diagnosis& diagnosis);

}  // namespace interleave::game
