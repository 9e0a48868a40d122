#pragma once

#include <filesystem>

namespace interleave::ui {

/// What to open, of the copies that a page has put in a folder of their own: the one file or
/// subfolder, the one level or program among its parts, or else the folder as a pack. Throws
/// io::InputError.
[[nodiscard]] std::filesystem::path what_to_open(const std::filesystem::path& folder);

}  // namespace interleave::ui
