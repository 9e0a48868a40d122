#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "level/pack.hpp"

/// Files for instructors. All throw io::InputError, and none overwrites anything.
namespace interleave::game {

/// What the sandbox starts with.
[[nodiscard]] level::Level sandbox_level();
/// The JSON Schema of a level file, or of a pack.json.
[[nodiscard]] std::string schema_text(bool of_pack);

/// A working level to edit, with the schema beside it. Gives the files written.
std::vector<std::filesystem::path> write_starter_level(const std::filesystem::path& file);
std::vector<std::filesystem::path> write_starter_pack(const std::filesystem::path& folder);
/// The pack's levels without their solutions, and nothing else from its folder.
std::vector<std::filesystem::path> write_student_copy(const level::Pack& pack,
                                                      const std::filesystem::path& folder);

}  // namespace interleave::game
