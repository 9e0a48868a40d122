#pragma once

#include <optional>
#include <string>
#include <vector>

#include "game/words/waits.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

/// What the columns and cards of threads share.
namespace interleave::ui {

struct Status {
    std::string word;
    Colour colour;
    /// False if it only says that nothing is amiss.
    bool is_news = true;
};
[[nodiscard]] Status status_of(Ui& ui, const Stage& stage, ThreadId thread, bool waits);
[[nodiscard]] float status_width(Ui& ui, const Status& status);
/// Takes its room off the right of `bar`.
void draw_status(Ui& ui, Rect& bar, const Status& status);
/// How a thread of a C program has ended, as a sentence; empty if it has not.
[[nodiscard]] std::string ending_of(const Stage& stage, ThreadId thread);

/// What is private to it. An argument is often passed on under the same name, and once is enough.
[[nodiscard]] std::vector<std::string> distinct_facts(const Stage& stage, ThreadId thread);

/// For a thread of a C program.
[[nodiscard]] Button step_button(Ui& ui, const Stage& stage, ThreadId thread);

/// Takes its room off the bottom of `area`: a button for each move that is not Step.
void draw_other_moves(Ui& ui, Rect& area, const Stage& stage, ThreadId thread);

}  // namespace interleave::ui
