#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "game/saving/store.hpp"

namespace interleave::ui {

/// The web page that the game is in, if it is in one: what it has in place of a desktop's files
/// and windows.
class Page {
public:
    enum class Wanted : std::uint8_t { Files, Folder };
    /// Texts by their relative names.
    using Files = std::map<std::string, std::string>;

    virtual ~Page() = default;

    [[nodiscard]] virtual std::unique_ptr<game::Store> open_store() = 0;
    /// What the player chooses arrives later, as if it had been dropped.
    virtual void ask_for(Wanted wanted) = 0;
    virtual void download(std::string_view name, std::string_view text) = 0;
    /// Puts a link on the clipboard that carries the files; with none, one to what is open.
    virtual void copy_link(const Files& files) = 0;
    virtual void toggle_full_screen() = 0;
    /// With what to do about it, in Markdown. Empty if there are threads.
    [[nodiscard]] virtual const std::string& why_no_threads() const = 0;
};

}  // namespace interleave::ui
