#pragma once

#include <vector>

#include "game/grading/grade.hpp"

namespace interleave::game {

/// Flags students whose work is the same in a way that chance does not explain. Small puzzles have
/// few answers, so the rest of the class is the measure: what many gave counts for nothing.
/// Each grade's `owner` must be set.
void flag_identical_work(const std::vector<GradeColumn>& columns, std::vector<Grade>& grades);

}  // namespace interleave::game
