#pragma once

#include <cstdint>
#include <string>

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
/// Why a created thread is not running, as a sentence; empty if it is.
[[nodiscard]] std::string absence_of(const Stage& stage, ThreadId thread);
[[nodiscard]] Button step_button(Ui& ui, const Stage& stage, ThreadId thread);

// Each of these takes its room off `area` or `bar`.
/// The functions that a thread is in, if there is more to say than its name does.
void draw_call_trail(Ui& ui, Rect& bar, const Stage& stage, ThreadId thread);
/// Its locals and registers: in what is left of its header if they fit, and else under its code.
void draw_facts(Ui& ui, Rect header, Rect& area, const Stage& stage, ThreadId thread);
void draw_store_buffer(Ui& ui, Rect& area, const Stage& stage, ThreadId thread);

/// The width or else the height that a store buffer takes in a column so wide.
[[nodiscard]] Point pipe_room(const Ui& ui, const Stage& stage, float column_width);
/// The height that a column needs besides its code. A `pane` is one that threads take turns in.
[[nodiscard]] float column_chrome(const Ui& ui, const Stage& stage, float width, bool is_pane);
void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread, bool is_pane);
void draw_thread_card(Ui& ui, Rect box, const Stage& stage, ThreadId thread, bool has_pane);

}  // namespace interleave::ui
