#pragma once

#include <vector>

#include "ui/desktop/keyboard.hpp"

struct GLFWwindow;

namespace interleave::ui {

/// What GLFW's callbacks have gathered since it was last emptied.
struct Inbox {
    std::vector<Event> events;
    /// The window must be drawn again, though nothing was done in it.
    bool exposed = true;
    Keyboard keyboard;
};

/// `inbox` must outlive the window's events.
void listen(GLFWwindow* window, Inbox& inbox);

}  // namespace interleave::ui
