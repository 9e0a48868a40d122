#include "ui/kit/key_names.hpp"

#include <array>
#include <cctype>

#include "lang/ids.hpp"
#include "sync/os.hpp"

namespace interleave::ui {

bool is_kept_by_browser(Shortcut shortcut) {
    constexpr std::string_view kKept = "ntwqhmlr123456789";
    return shortcut == Key::F5 ||
           (shortcut.ctrl && shortcut.key < Key::Enter &&
            kKept.find(static_cast<char>(shortcut.key)) != std::string_view::npos);
}

std::string shortcut_text(KeyStyle style, Shortcut shortcut) {
    constexpr auto kNames = std::to_array<std::string_view>(
        {"Enter", "Esc", "Tab", "Space", "Backspace", "Delete", "\u2190", "\u2192", "\u2191",
         "\u2193", "Page Up", "Page Down", "Home", "End", "F1", "F5", "F6", "F10"});
    if (sync::os::kIsInBrowser && is_kept_by_browser(shortcut)) {
        shortcut.ctrl = false;
        return shortcut_text(style, kStandIn) + " then " +
               shortcut_text(style, shortcut == Key::F5 ? kStandsForF5 : shortcut);
    }
    std::string text = shortcut.ctrl ? std::string(style.modifier()) + "+" : "";
    if (shortcut.shift) text += "Shift+";
    if (shortcut.key >= Key::Enter)
        return text += kNames[index_of(shortcut.key) - index_of(Key::Enter)];
    return text += static_cast<char>(std::toupper(static_cast<int>(shortcut.key)));
}

}  // namespace interleave::ui
