#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/json/json.hpp"

namespace interleave::game {

/// The player's data folder. Whatever goes wrong with it, nothing in it is lost and the game goes
/// on: a damaged file is set aside, a newer one is left alone, and the player is told.
class DataFolder {
public:
    using Reader = std::function<void(const io::Json&)>;

    /// With an empty path, nothing is kept.
    explicit DataFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    /// Calls `read` if the file is there and usable. `read` throws lang::SourceError at anything
    /// wrong.
    void load(const std::filesystem::path& name, int format, const Reader& read);
    /// Loads the file again, then replaces it with `write()`, keeping other copies of the game out
    /// in between. False if it could not be saved.
    bool update(const std::filesystem::path& name, int format, const Reader& read,
                const std::function<std::string()>& write);
    /// Keeps text that is about to be replaced, under a name not yet taken. Call within `update`.
    void keep_aside(const std::filesystem::path& name, std::string_view text, std::string_view why);

    /// Things to tell the player, each given once. Markdown.
    [[nodiscard]] std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }

private:
    enum class Found : std::uint8_t { UsableOrAbsent, Damaged, Untouchable };

    Found read_file(const std::filesystem::path& file, int format, const Reader& read);
    Found read_or_set_aside(const std::filesystem::path& file, int format, const Reader& read);
    void notify(const std::string& text);

    std::filesystem::path folder_;
    std::vector<std::string> notices_;
    std::set<std::string> told_;
};

}  // namespace interleave::game
