#include "ui/desktop/keyboard.hpp"

#include <array>
#include <cstddef>
#include <string>
#include <utility>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <utf8.h>

namespace interleave::ui {
namespace {

Key named_key(int key) {
    switch (key) {
        case GLFW_KEY_ENTER:
        case GLFW_KEY_KP_ENTER: return Key::Enter;
        case GLFW_KEY_ESCAPE: return Key::Escape;
        case GLFW_KEY_TAB: return Key::Tab;
        case GLFW_KEY_SPACE: return Key::Space;
        case GLFW_KEY_BACKSPACE: return Key::Backspace;
        case GLFW_KEY_DELETE: return Key::Delete;
        case GLFW_KEY_LEFT: return Key::Left;
        case GLFW_KEY_RIGHT: return Key::Right;
        case GLFW_KEY_UP: return Key::Up;
        case GLFW_KEY_DOWN: return Key::Down;
        case GLFW_KEY_PAGE_UP: return Key::PageUp;
        case GLFW_KEY_PAGE_DOWN: return Key::PageDown;
        case GLFW_KEY_HOME: return Key::Home;
        case GLFW_KEY_END: return Key::End;
        case GLFW_KEY_F1: return Key::F1;
        case GLFW_KEY_F5: return Key::F5;
        case GLFW_KEY_F6: return Key::F6;
        case GLFW_KEY_F10: return Key::F10;
        case GLFW_KEY_KP_ADD: return static_cast<Key>('+');
        case GLFW_KEY_KP_SUBTRACT: return static_cast<Key>('-');
        default: return Key::None;
    }
}

/// With NumLock off.
Key keypad_motion(int key) {
    constexpr std::array kFromZero{Key::None, Key::End,    Key::Down,  Key::PageDown,
                                   Key::Left, Key::None,   Key::Right, Key::Home,
                                   Key::Up,   Key::PageUp, Key::Delete};
    return kFromZero[static_cast<std::size_t>(key - GLFW_KEY_KP_0)];
}

bool is_in_digit_row(int key) {
    return key >= GLFW_KEY_0 && key <= GLFW_KEY_9;
}

bool is_character_key(int key) {
    return key >= GLFW_KEY_APOSTROPHE && key <= GLFW_KEY_WORLD_2;
}

/// What is printed on the key, if that is one ASCII character; else 0.
char label_of(int key) {
    const char* name = glfwGetKeyName(key, 0);
    return name != nullptr && name[0] != '\0' && name[1] == '\0' ? name[0] : '\0';
}

bool layout_has(char meaning) {
    for (int key = GLFW_KEY_APOSTROPHE; key <= GLFW_KEY_WORLD_2; ++key) {
        if (!is_in_digit_row(key) && glfwGetKeyScancode(key) > 0 &&
            shortcut_character(label_of(key)) == meaning)
            return true;
    }
    return false;
}

/// The digit row is digits, whatever is printed on it. Other keys go by their labels, so that
/// Ctrl+Z is where the Z is. What no label offers is where a US keyboard has it, which is also the
/// character that GLFW numbers the key by.
char character_of(int key) {
    if (is_in_digit_row(key)) return static_cast<char>(key);
    if (const char labelled = shortcut_character(label_of(key)); labelled != '\0') return labelled;
    const char placed = shortcut_character(key);
    return placed != '\0' && !layout_has(placed) ? placed : '\0';
}

Shortcut shortcut_of(int key, int modifiers) {
    // Editors differ on the keys that move a line.
    if ((modifiers & GLFW_MOD_ALT) != 0 && (key == GLFW_KEY_UP || key == GLFW_KEY_DOWN))
        return ctrl(shift(named_key(key)));
    // AltGr arrives as Ctrl+Alt on Windows, and types brackets and braces.
    if ((modifiers & GLFW_MOD_ALT) != 0) return {};
    Shortcut shortcut(named_key(key));
    shortcut.ctrl = (modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0;
    shortcut.shift = (modifiers & GLFW_MOD_SHIFT) != 0;
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_DECIMAL) {
        if ((modifiers & GLFW_MOD_NUM_LOCK) == 0) {
            shortcut.key = keypad_motion(key);
        } else if (key != GLFW_KEY_KP_DECIMAL) {
            shortcut.key = static_cast<Key>('0' + key - GLFW_KEY_KP_0);
        }
    } else if (key == GLFW_KEY_COMMA && label_of(key) == ';' && shortcut.shift) {
        // AZERTY's full stop. With Ctrl held, no character comes to show it.
        shortcut.key = static_cast<Key>('.');
        shortcut.shift = false;
    } else if (is_character_key(key)) {
        const char character = character_of(key);
        shortcut.key = static_cast<Key>(character);
        if (character == '+' || character == '-') shortcut.shift = false;
    }
    return shortcut;
}

/// No modifier is held that would keep a character from being typed.
bool would_type(int modifiers) {
    const int held = modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER);
#ifdef _WIN32
    if (held == (GLFW_MOD_CONTROL | GLFW_MOD_ALT)) return true;
#endif
    return held == 0;
}

}  // namespace

void Keyboard::press(int key, int modifiers, bool is_repeat, std::vector<Event>& events) {
    const bool is_modifier = key >= GLFW_KEY_LEFT_SHIFT && key <= GLFW_KEY_RIGHT_SUPER;
    if (is_modifier || key == GLFW_KEY_CAPS_LOCK) return;
    const Shortcut shortcut = shortcut_of(key, modifiers);
    // GLFW reports a key even when the input method has used it up.
    cancelled_ = is_composing_ && (shortcut.key == Key::Backspace || shortcut.key == Key::Delete ||
                                   shortcut.key == Key::Escape);
    is_composing_ = !is_composing_ && is_character_key(key) && would_type(modifiers);
    is_repeat_ = is_repeat;
    gave_event_ = shortcut.key != Key::None && !cancelled_;
    if (gave_event_) events.push_back({Event::Kind::Key, {}, shortcut, {}, is_repeat});
}

void Keyboard::type(char32_t character, std::vector<Event>& events) {
    is_composing_ = false;
    if (std::exchange(cancelled_, false)) return;
    if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000)) return;
    // Some layouts reach these only with Shift or AltGr.
    if (!gave_event_ && (character == '.' || character == '+' || character == '-')) {
        events.push_back({Event::Kind::Key, {}, static_cast<char>(character), {}, is_repeat_});
        gave_event_ = true;
    }
    events.push_back({Event::Kind::Text,
                      {},
                      {},
                      utf8::utf32to8(std::u32string(1, character)),
                      is_repeat_,
                      std::exchange(gave_event_, false)});
}

}  // namespace interleave::ui
