#pragma once

#include <string>

#include "game/grading/gradebook.hpp"

namespace interleave::game {

/// One HTML page that needs no other file and no script.
[[nodiscard]] std::string class_report(const level::Pack& pack, const Gradebook& book);

}  // namespace interleave::game
