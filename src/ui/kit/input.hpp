#pragma once

#include <cfloat>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "ui/kit/geometry.hpp"

namespace interleave::ui {

/// Letters (by their label, in lower case), digits, '+', '-' and '.' are their characters.
enum class Key : int {
    None = 0,
    Enter = 256,
    Escape,
    Tab,
    Space,
    Backspace,
    Delete,
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    F1,
    F5,
    F6,
    F10,
};

struct Shortcut {
    Key key = Key::None;
    bool ctrl = false;
    bool shift = false;

    constexpr Shortcut() = default;
    constexpr Shortcut(Key plain) : key(plain) {}
    constexpr Shortcut(char character) : key(static_cast<Key>(character)) {}
    bool operator==(const Shortcut&) const = default;
};

[[nodiscard]] constexpr Shortcut ctrl(Shortcut shortcut) {
    shortcut.ctrl = true;
    return shortcut;
}
[[nodiscard]] constexpr Shortcut shift(Shortcut shortcut) {
    shortcut.shift = true;
    return shortcut;
}
/// '1' for index 0, up to '9'; no key beyond that.
[[nodiscard]] constexpr Shortcut digit_for(std::size_t index) {
    return index < 9 ? Shortcut(static_cast<char>('1' + index)) : Shortcut();
}

/// The character of the shortcut that goes by a key's label, or 0. '+' shares its key with '='.
[[nodiscard]] constexpr char shortcut_character(int label) {
    if (label >= 'A' && label <= 'Z') return static_cast<char>(label - 'A' + 'a');
    if (label == '=') return '+';
    const bool is_ours = (label >= 'a' && label <= 'z') || (label >= '0' && label <= '9') ||
                         label == '+' || label == '-' || label == '.';
    return is_ours ? static_cast<char>(label) : '\0';
}

/// Where the pointer is once it has left the window.
constexpr Point kNowhere{-FLT_MAX, -FLT_MAX};

/// Events wait in our own queue and each gets a pass over the UI, so none is lost however fast
/// they come.
struct Event {
    enum class Kind : std::uint8_t { MouseMove, MouseDown, MouseUp, Wheel, Key, Text, Drop };

    Kind kind = Kind::MouseMove;
    /// The pointer's place, or how far the wheel turned.
    Point at;
    /// For a click, only its modifiers.
    Shortcut shortcut;
    /// What was typed, or the path that was dropped.
    std::string text;
    /// A key or its text, sent again because the key is held down.
    bool is_repeat = false;
    /// Text that the Key event just before it typed.
    bool echoes_key = false;
};

/// Of several moves in a row, only the last is kept.
inline void add_pointer_move(std::vector<Event>& events, Point to) {
    if (!events.empty() && events.back().kind == Event::Kind::MouseMove) events.pop_back();
    events.push_back({Event::Kind::MouseMove, to, {}, {}});
}

}  // namespace interleave::ui
