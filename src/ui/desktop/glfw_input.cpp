#include "ui/desktop/glfw_input.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>

namespace interleave::ui {
namespace {

Inbox& inbox_of(GLFWwindow* window) {
    return *static_cast<Inbox*>(glfwGetWindowUserPointer(window));
}

void on_pointer(GLFWwindow* window, double x, double y) {
    int width = 0;
    int pixels = 0;
    glfwGetWindowSize(window, &width, nullptr);
    glfwGetFramebufferSize(window, &pixels, nullptr);
    add_pointer_move(inbox_of(window).events,
                     Point{real(x), real(y)} * (real(pixels) / real(std::max(width, 1))));
}

void on_button(GLFWwindow* window, int button, int action, int modifiers) {
    if (button != GLFW_MOUSE_BUTTON_LEFT) return;
    Shortcut held;
    held.shift = (modifiers & GLFW_MOD_SHIFT) != 0;
    inbox_of(window).events.push_back(
        {action == GLFW_PRESS ? Event::Kind::MouseDown : Event::Kind::MouseUp, {}, held, {}});
}

}  // namespace

void listen(GLFWwindow* window, Inbox& inbox) {
    glfwSetWindowUserPointer(window, &inbox);
    glfwSetCursorPosCallback(window, on_pointer);
    glfwSetCursorEnterCallback(window, [](GLFWwindow* w, int entered) {
        if (entered == GLFW_FALSE) return add_pointer_move(inbox_of(w).events, kNowhere);
        double x = 0;
        double y = 0;
        glfwGetCursorPos(w, &x, &y);
        on_pointer(w, x, y);
    });
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetScrollCallback(window, [](GLFWwindow* w, double x, double y) {
        inbox_of(w).events.push_back({Event::Kind::Wheel, {real(x), real(y)}, {}, {}});
    });
    // For NumLock.
    glfwSetInputMode(window, GLFW_LOCK_KEY_MODS, GLFW_TRUE);
    glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int, int action, int modifiers) {
        Inbox& to = inbox_of(w);
        if (action != GLFW_RELEASE)
            to.keyboard.press(key, modifiers, action == GLFW_REPEAT, to.events);
    });
    glfwSetCharCallback(window, [](GLFWwindow* w, unsigned character) {
        inbox_of(w).keyboard.type(character, inbox_of(w).events);
    });
    glfwSetDropCallback(window, [](GLFWwindow* w, int count, const char** paths) {
        if (count > 0) inbox_of(w).events.push_back({Event::Kind::Drop, {}, {}, paths[0]});
    });
    glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { inbox_of(w).exposed = true; });
    glfwSetWindowContentScaleCallback(
        window, [](GLFWwindow* w, float, float) { inbox_of(w).exposed = true; });
    glfwSetFramebufferSizeCallback(window,
                                   [](GLFWwindow* w, int, int) { inbox_of(w).exposed = true; });
}

}  // namespace interleave::ui
