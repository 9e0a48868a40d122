#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "game/saving/progress.hpp"
#include "level/pack.hpp"

namespace interleave::game {

constexpr int kHandInFormat = 1;
constexpr std::string_view kHandInExtension = ".handin.json";

struct HandIn {
    std::string text;
    std::size_t challenges_won = 0;
    /// Won before the level was changed. They are included, and count if they still work.
    std::size_t out_of_date = 0;
};

/// The student's name, and the evidence for each challenge won in the pack. No scores: a grader
/// could not trust them.
[[nodiscard]] HandIn make_hand_in(const level::Pack& pack, Progress& progress,
                                  const std::string& name);

}  // namespace interleave::game
