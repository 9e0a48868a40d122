#pragma once

#include <string>
#include <vector>

#include "game/causes/diagnosis.hpp"

/// Causes that lie in the code, and not in the order of steps. Markdown.
namespace interleave::game {

/// Locks that a victim waits for, and that a finished thread or the victim itself never gave back.
[[nodiscard]] std::vector<std::string> explain_kept_locks(const Diagnosis& diagnosis);
/// Where the values that the failure rests on came from.
[[nodiscard]] std::vector<std::string> explain_origins(const Diagnosis& diagnosis);

}  // namespace interleave::game
