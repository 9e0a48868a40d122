#pragma once

#include <string>
#include <string_view>

#include "ui/kit/input.hpp"

namespace interleave::ui {

/// What the keys are like where the game is running.
struct KeyStyle {
    bool has_command_key = false;

    /// "Ctrl" or "Cmd".
    [[nodiscard]] std::string_view modifier() const { return has_command_key ? "Cmd" : "Ctrl"; }
};

/// In a browser, this and then a key stand for Ctrl with that key.
constexpr Shortcut kStandIn = ctrl('b');
/// After kStandIn, this stands for F5.
constexpr Shortcut kStandsForF5 = 'f';

/// A browser or macOS will not give it to a page, or its users expect the browser to have it.
[[nodiscard]] bool is_kept_by_browser(Shortcut shortcut);

/// What to press for it.
[[nodiscard]] std::string shortcut_text(KeyStyle style, Shortcut shortcut);

}  // namespace interleave::ui
