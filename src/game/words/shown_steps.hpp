#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "game/words/step_text.hpp"

namespace interleave::game {

struct ShownStep {
    /// In the run, from 0.
    std::size_t index = 0;
    StepText text;
    /// "... 70 more steps of main", if steps are left out just before it.
    std::string gap;
};

/// A run can take a million steps to reach its failure. This keeps both ends of each long turn, and
/// then both ends of what is left.
[[nodiscard]] std::vector<ShownStep> steps_worth_showing(const Run& run);

}  // namespace interleave::game
