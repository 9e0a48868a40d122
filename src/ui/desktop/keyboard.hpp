#pragma once

#include <vector>

#include "ui/kit/input.hpp"

namespace interleave::ui {

/// Turns GLFW's keys and characters into events that mean the same on every layout.
class Keyboard {
public:
    void press(int key, int modifiers, bool is_repeat, std::vector<Event>& events);
    void type(char32_t character, std::vector<Event>& events);

private:
    // Of the last key pressed.
    bool is_repeat_ = false;
    bool gave_event_ = false;
    /// It is one that types, and has typed nothing: a dead key, waiting for its letter.
    bool is_composing_ = false;
    /// It took back a dead key. Windows then types the bare accent, which is not wanted either.
    bool cancelled_ = false;
};

}  // namespace interleave::ui
