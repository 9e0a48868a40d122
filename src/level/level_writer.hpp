#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "level/level.hpp"

namespace interleave::level {

/// The text of a level file that loads as `level` again.
[[nodiscard]] std::string level_file_text(const Level& level);

}  // namespace interleave::level
