#pragma once

#include <optional>

#include "game/causes/diagnosis.hpp"

namespace interleave::game {

/// Searches back for the last moment at which the run could still have ended well, and gives what
/// was decided otherwise there. Empty if there was none, or none was found in a bounded search.
[[nodiscard]] std::optional<Decision> find_last_chance(const Diagnosis& diagnosis);

}  // namespace interleave::game
