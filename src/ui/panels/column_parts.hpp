#pragma once

#include <optional>
#include <string>
#include <vector>

#include "game/words/waits.hpp"
#include "ui/panels/stage.hpp"

/// What the two kinds of thread column share.
namespace interleave::ui {

struct Status {
    std::string word;
    Colour colour;
};
[[nodiscard]] Status status_of(Ui& ui, const Stage& stage, ThreadId thread, bool waits);

/// Takes its room off the bottom of `area`: a button for each move that is not Step.
void draw_other_moves(Ui& ui, Rect& area, const Stage& stage, ThreadId thread);

}  // namespace interleave::ui
