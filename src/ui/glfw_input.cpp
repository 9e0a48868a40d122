#include "ui/glfw_input.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <utf8.h>

#include <cctype>
#include <cfloat>

namespace interleave::ui {
namespace {

Inbox& inbox_of(GLFWwindow* window) {
    return *static_cast<Inbox*>(glfwGetWindowUserPointer(window));
}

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

/// Letters go by their labels, so that Ctrl+Z is where the Z is. Digits go by their places, since
/// some layouts need Shift to type them.
Shortcut shortcut_of(int key, int scancode, int modifiers) {
    Shortcut shortcut(named_key(key));
    shortcut.ctrl = (modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0;
    shortcut.shift = (modifiers & GLFW_MOD_SHIFT) != 0;
    // AltGr arrives as Ctrl+Alt on Windows, and types brackets and braces.
    if ((modifiers & GLFW_MOD_ALT) != 0) return {};
    if (shortcut.key != Key::None) return shortcut;

    const char* name = glfwGetKeyName(key, scancode);
    const char label = name != nullptr && name[0] != '\0' && name[1] == '\0' ? name[0] : '\0';
    const bool is_digit = key >= GLFW_KEY_0 && key <= GLFW_KEY_9;
    char character = '\0';
    if ((label == '+' || label == '=' || label == '-') && (!is_digit || shortcut.ctrl)) {
        character = label == '-' ? '-' : '+';
        shortcut.shift = false;
    } else if (is_digit || (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9)) {
        character = static_cast<char>('0' + key - (is_digit ? GLFW_KEY_0 : GLFW_KEY_KP_0));
    } else if (std::isalpha(static_cast<unsigned char>(label)) != 0 || label == '.') {
        character = static_cast<char>(std::tolower(label));
    } else if (label == '\0' && key >= GLFW_KEY_A && key <= GLFW_KEY_Z) {
        character = static_cast<char>('a' + key - GLFW_KEY_A);  // A layout with no Latin letters.
    }
    shortcut.key = static_cast<Key>(character);
    return shortcut;
}

void move_pointer(GLFWwindow* window, Point at) {
    std::vector<Event>& events = inbox_of(window).events;
    if (!events.empty() && events.back().kind == Event::Kind::MouseMove) events.pop_back();
    events.push_back({Event::Kind::MouseMove, at, {}, {}});
}

void on_pointer(GLFWwindow* window, double x, double y) {
    int width = 0;
    int pixels = 0;
    glfwGetWindowSize(window, &width, nullptr);
    glfwGetFramebufferSize(window, &pixels, nullptr);
    move_pointer(window, Point{real(x), real(y)} * (real(pixels) / real(std::max(width, 1))));
}

void on_button(GLFWwindow* window, int button, int action, int modifiers) {
    if (button != GLFW_MOUSE_BUTTON_LEFT) return;
    Shortcut held;
    held.shift = (modifiers & GLFW_MOD_SHIFT) != 0;
    inbox_of(window).events.push_back(
        {action == GLFW_PRESS ? Event::Kind::MouseDown : Event::Kind::MouseUp, {}, held, {}});
}

void on_key(GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    if (action == GLFW_RELEASE) return;
    const Shortcut shortcut = shortcut_of(key, scancode, modifiers);
    if (shortcut.key != Key::None)
        inbox_of(window).events.push_back({Event::Kind::Key, {}, shortcut, {}});
}

}  // namespace

void listen(GLFWwindow* window, Inbox& inbox) {
    glfwSetWindowUserPointer(window, &inbox);
    glfwSetCursorPosCallback(window, on_pointer);
    glfwSetCursorEnterCallback(window, [](GLFWwindow* w, int entered) {
        if (entered == GLFW_FALSE) return move_pointer(w, {-FLT_MAX, -FLT_MAX});
        double x = 0;
        double y = 0;
        glfwGetCursorPos(w, &x, &y);
        on_pointer(w, x, y);
    });
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetScrollCallback(window, [](GLFWwindow* w, double x, double y) {
        inbox_of(w).events.push_back({Event::Kind::Wheel, {real(x), real(y)}, {}, {}});
    });
    glfwSetKeyCallback(window, on_key);
    glfwSetCharCallback(window, [](GLFWwindow* w, unsigned character) {
        if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000)) return;
        inbox_of(w).events.push_back(
            {Event::Kind::Text, {}, {}, utf8::utf32to8(std::u32string(1, character))});
    });
    glfwSetDropCallback(window, [](GLFWwindow* w, int count, const char** paths) {
        if (count > 0) inbox_of(w).events.push_back({Event::Kind::Drop, {}, {}, paths[0]});
    });
    glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { inbox_of(w).exposed = true; });
    glfwSetFramebufferSizeCallback(window,
                                   [](GLFWwindow* w, int, int) { inbox_of(w).exposed = true; });
}

}  // namespace interleave::ui
