#pragma once

#include "level/level.hpp"

namespace interleave::level {

/// The text of a level file that loads as `level` again.
[[nodiscard]] std::string level_file_text(const Level& level);

/// Writes a file for the user, whole or not at all. Throws InputError.
void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace interleave::level
