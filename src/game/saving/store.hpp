#pragma once

#include <cstdint>
#include <expected>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "io/diagnostic.hpp"

namespace interleave::game {

/// Where the player's files are kept: a folder, or a browser's storage. Names are relative. What
/// changes anything throws std::system_error.
class Store {
public:
    enum class Unread : std::uint8_t { Absent, Unreadable };

    virtual ~Store() = default;

    [[nodiscard]] virtual bool has(const std::filesystem::path& name) const = 0;
    /// Throws io::InputError if it is not text.
    [[nodiscard]] virtual std::expected<io::TextFile, Unread> read(
        const std::filesystem::path& name) const = 0;
    /// The files in a subfolder, at any depth.
    [[nodiscard]] virtual std::vector<std::filesystem::path> list(
        const std::filesystem::path& folder) const = 0;

    /// Whole, or not at all.
    virtual void write(const std::filesystem::path& name, std::string_view text) = 0;
    virtual void rename(const std::filesystem::path& from, const std::filesystem::path& to) = 0;
    /// Keeps other copies of the game out meanwhile, as far as it can.
    virtual void exclusively(const std::function<void()>& work) = 0;

    // For the player, in Markdown.
    [[nodiscard]] virtual std::string title_of(const std::filesystem::path& name) const = 0;
    /// Puts a file that has been set aside within the player's reach, and says where that is.
    [[nodiscard]] virtual std::string hand_over(const std::filesystem::path& name) = 0;
    [[nodiscard]] virtual std::string explain(std::error_code failure_to_save) const = 0;
};

/// With an empty path, it holds nothing and takes nothing.
[[nodiscard]] std::unique_ptr<Store> make_folder_store(std::filesystem::path folder);

}  // namespace interleave::game
