#pragma once

#include "game/grading/grade.hpp"
#include "io/html.hpp"

namespace interleave::game {

/// A repair in the report: its verdict, and what it changed in the level's code.
[[nodiscard]] io::Html repair_view(const GradeColumn& column, const GradedAnswer& answer);

}  // namespace interleave::game
