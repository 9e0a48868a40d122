#include "ui/browser/page_keys.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include "lang/ids.hpp"

namespace interleave::ui {
namespace {

Key key_named(std::string_view name) {
    // In the order of Key.
    constexpr auto kNames = std::to_array<std::string_view>(
        {"Enter", "Escape", "Tab", " ", "Backspace", "Delete", "ArrowLeft", "ArrowRight", "ArrowUp",
         "ArrowDown", "PageUp", "PageDown", "Home", "End", "F1", "F5", "F6", "F10"});
    const auto* found = std::ranges::find(kNames, name);
    return found == kNames.end() ? Key::None
                                 : id_at<Key>(index_of(Key::Enter) +
                                              static_cast<std::size_t>(found - kNames.begin()));
}

bool is_one_character(const std::string& text) {
    return utf8::is_valid(text) && utf8::distance(text.begin(), text.end()) == 1;
}

/// The digit row is digits, whatever is printed on it. Other keys go by their labels; but those of
/// another alphabet, by where a US keyboard has them.
char character_for(const PageKey& key) {
    if (key.code.starts_with("Digit")) return key.code.back();
    if (!is_one_character(key.key)) return '\0';
    if (key.key.size() == 1) return shortcut_character(key.key.front());
    return key.code.starts_with("Key") ? shortcut_character(key.code.back()) : '\0';
}

/// On a Mac, Option moves by words and Cmd to the ends.
std::optional<Shortcut> mac_motion(const PageKey& key, Key named) {
    const bool is_sideways = named == Key::Left || named == Key::Right;
    if (key.alt && (is_sideways || named == Key::Backspace || named == Key::Delete))
        return ctrl(named);
    if (!key.command) return std::nullopt;
    if (is_sideways) return named == Key::Left ? Key::Home : Key::End;
    if (named == Key::Up || named == Key::Down)
        return ctrl(named == Key::Up ? Key::Home : Key::End);
    return std::nullopt;
}

Shortcut shortcut_for(const PageKey& key, KeyStyle style) {
    Shortcut shortcut = key_named(key.key);
    if (const auto motion = style.has_command_key ? mac_motion(key, shortcut.key) : std::nullopt) {
        shortcut = *motion;
    } else if (key.alt || key.alt_graph) {
        // Editors differ on the keys that move a line.
        return shortcut == Key::Up || shortcut == Key::Down ? ctrl(shift(shortcut)) : Shortcut();
    } else {
        if (shortcut.key == Key::None) shortcut = character_for(key);
        shortcut.ctrl = key.control || key.command;
    }
    // Some layouts reach these only with Shift.
    const bool is_sign = shortcut.key == Shortcut('+').key || shortcut.key == Shortcut('-').key ||
                         shortcut.key == Shortcut('.').key;
    shortcut.shift = key.shift && !is_sign;
    return shortcut;
}

bool types(const PageKey& key, KeyStyle style) {
    if (!is_one_character(key.key) || key.command) return false;
    // AltGr arrives as Ctrl+Alt on Windows; on a Mac, Option types.
    if (key.alt_graph || (key.control && key.alt)) return true;
    return !key.control && (!key.alt || style.has_command_key);
}

/// The rest, such as Ctrl+F and Ctrl+Tab, go on working as in any page.
bool has_use_for(Shortcut shortcut, bool is_presenting) {
    // A lecturer's clicker sends F5.
    if (shortcut.key == Key::F5 || shortcut.key == Key::F6) return is_presenting && !shortcut.ctrl;
    if (!shortcut.ctrl) return shortcut.key != Key::None;
    if (shortcut.key >= Key::Enter)
        return shortcut.key != Key::Tab && shortcut.key != Key::PageUp &&
               shortcut.key != Key::PageDown && shortcut.key != Key::Space;
    const std::string_view used = shortcut.shift ? "ez" : "abegikopsyz0+-.";
    return used.find(static_cast<char>(shortcut.key)) != std::string_view::npos;
}

}  // namespace

bool PageKeys::press(const PageKey& key, bool is_presenting, std::vector<Event>& events) {
    if (key.key == "Shift" || key.key == "Control" || key.key == "Meta" || key.key == "Alt")
        return false;
    Shortcut shortcut = shortcut_for(key, style_);
    if (shortcut == kStandIn) return follows_stand_in_ = true;
    if (std::exchange(follows_stand_in_, false)) {
        shortcut.ctrl = false;
        shortcut = shortcut == kStandsForF5 ? Key::F5 : ctrl(shortcut);
        if (shortcut.key != Key::None && shortcut.key != Key::Escape)
            events.push_back({Event::Kind::Key, {}, shortcut, {}});
        return true;
    }
    // A Mac's browsers keep Cmd, and have no use for Control.
    const bool is_spare =
        style_.has_command_key && key.control && shortcut.key != Key::None && shortcut != ctrl('v');
    const bool is_command = is_spare || has_use_for(shortcut, is_presenting);
    if (is_command) events.push_back({Event::Kind::Key, {}, shortcut, {}, key.is_repeat});
    if (!types(key, style_)) return is_command;
    events.push_back({Event::Kind::Text, {}, {}, key.key, key.is_repeat, is_command});
    return true;
}

}  // namespace interleave::ui
