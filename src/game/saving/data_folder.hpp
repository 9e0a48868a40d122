#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/saving/store.hpp"
#include "io/json/json.hpp"

namespace interleave::game {

/// The player's data folder. Whatever goes wrong with it, nothing in it is lost and the game goes
/// on: a damaged file is set aside, a newer one is left alone, and the player is told.
class DataFolder {
public:
    using Reader = std::function<void(const io::Json&)>;

    /// With an empty path, nothing is kept.
    explicit DataFolder(const std::filesystem::path& folder) : store_(make_folder_store(folder)) {}
    explicit DataFolder(std::unique_ptr<Store> store) : store_(std::move(store)) {}

    /// The names of the files in a subfolder, at any depth.
    [[nodiscard]] std::vector<std::filesystem::path> list(
        const std::filesystem::path& folder) const {
        return store_->list(folder);
    }

    /// Calls `read` if the file is there and usable. `read` throws lang::SourceError at anything
    /// wrong.
    void load(const std::filesystem::path& name, int format, const Reader& read);
    /// Loads the file again, then replaces it with `write()`, keeping other copies of the game out
    /// in between. False if it could not be saved.
    bool update(const std::filesystem::path& name, int format, const Reader& read,
                const std::function<std::string()>& write);
    /// Keeps text that is about to be replaced, under a name not yet taken. Call within `update`.
    void keep_aside(const std::filesystem::path& name, std::string_view text, std::string_view why);

    [[nodiscard]] bool has_notices() const { return !notices_.empty(); }
    /// Things to tell the player, each given once. Markdown.
    [[nodiscard]] std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }

private:
    enum class Found : std::uint8_t { UsableOrAbsent, Damaged, Untouchable };

    Found read_file(const std::filesystem::path& name, int format, const Reader& read);
    Found read_or_set_aside(const std::filesystem::path& name, int format, const Reader& read);
    void notify(const std::string& text);

    std::unique_ptr<Store> store_;
    std::vector<std::string> notices_;
    std::set<std::string> told_;
};

}  // namespace interleave::game
