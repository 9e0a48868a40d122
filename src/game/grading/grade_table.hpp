#pragma once

#include <string>

#include "game/grading/gradebook.hpp"

namespace interleave::game {

/// With a byte-order mark and CRLF, as spreadsheets expect. No cell can be taken for a formula.
[[nodiscard]] std::string grades_to_csv(const Gradebook& book);
[[nodiscard]] std::string grades_to_json(const Gradebook& book);

}  // namespace interleave::game
