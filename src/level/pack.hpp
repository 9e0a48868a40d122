#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "level/level.hpp"

namespace interleave::level {

constexpr int kPackFormat = 1;
constexpr std::size_t kMaxPackLevels = 5000;
constexpr std::string_view kPackFileName = "pack.json";
constexpr std::string_view kBuiltinPrefix = "builtin:";

struct PackEntry {
    /// As the pack names it: a path inside its folder, or "builtin:" and an id.
    std::string reference;
    /// Null if it could not be loaded; one broken level does not take the rest with it.
    std::shared_ptr<const Level> level;
    std::optional<io::Diagnostic> error;
    /// Empty for a built-in level.
    std::filesystem::path file;
    /// The pack has a core path, and this is not on it.
    bool is_side_room = false;
};

struct Chapter {
    std::string title;
    std::string summary;
    std::vector<PackEntry> entries;
};

/// An ordered course of levels.
struct Pack {
    std::string id;
    std::string title;
    std::string summary;

    std::vector<Chapter> chapters;
    /// What was opened; empty for the campaign.
    std::filesystem::path path;
    /// It stands for a single level file.
    bool is_single_level = false;
    /// Shown after the last win. Markdown.
    std::string ending{};

    [[nodiscard]] std::vector<const PackEntry*> entries() const;
    /// Null if there is none.
    [[nodiscard]] std::shared_ptr<const Level> find(std::string_view level_id) const;
};

/// The levels built into the program.
[[nodiscard]] const Pack& campaign();
/// One of them, without loading the rest. Null if there is none.
[[nodiscard]] std::shared_ptr<const Level> builtin_level(std::string_view id);
[[nodiscard]] std::vector<std::string_view> builtin_level_ids();

/// A folder (with or without a pack.json), a pack.json, or one level. Reads nothing outside the
/// folder, even through a link. Throws InputError if the pack itself is at fault.
[[nodiscard]] Pack load_pack(const std::filesystem::path& path, const ProgramSetup& setup = {});

/// Level files in the pack's folder that it neither lists nor uses.
[[nodiscard]] std::vector<std::string> unlisted_levels(const Pack& pack);

/// A level file, or the id of a built-in level if no such file exists. Throws InputError.
[[nodiscard]] Level load_level_or_builtin(std::string_view argument,
                                          const ProgramSetup& setup = {});

/// By its name: not a pack file, a schema, a trace or a hand-in.
[[nodiscard]] bool is_level_file(const std::filesystem::path& path);

}  // namespace interleave::level
