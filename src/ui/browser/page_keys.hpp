#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ui/kit/key_names.hpp"

namespace interleave::ui {

/// A KeyboardEvent of the DOM.
struct PageKey {
    std::string key;
    std::string code;
    bool control = false;
    bool command = false;
    bool alt = false;
    bool alt_graph = false;
    bool shift = false;
    bool is_repeat = false;
};

/// Turns a browser's keys into events that mean the same on every layout.
class PageKeys {
public:
    explicit PageKeys(KeyStyle style) : style_(style) {}

    /// False if the key is left to the browser. So are cut, copy and paste, which come back as
    /// events of their own.
    bool press(const PageKey& key, bool is_presenting, std::vector<Event>& events);
    /// The player has turned to something else.
    void forget_stand_in() { follows_stand_in_ = false; }
    [[nodiscard]] bool follows_stand_in() const { return follows_stand_in_; }

private:
    KeyStyle style_;
    bool follows_stand_in_ = false;
};

}  // namespace interleave::ui
