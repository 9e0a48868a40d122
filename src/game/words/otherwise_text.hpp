#pragma once

#include <string>

#include "game/causes/diagnosis.hpp"

namespace interleave::game {

/// What would have avoided the failure, and how surely. There must be a decision. Markdown.
[[nodiscard]] std::string tell_otherwise(const Diagnosis& diagnosis);

}  // namespace interleave::game
