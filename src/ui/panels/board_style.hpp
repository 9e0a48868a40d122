#pragma once

#include "vm/machine.hpp"

namespace interleave::ui {

/// All that differs between the two boards, and the screens around them. The defaults are those of
/// the planned board, whose threads and variables each have a fixed place.
struct BoardStyle {
    /// Threads take turns in panes, and memory is boxes and arrows; see draw_c_board.
    bool has_panes = false;
    /// A thread can be run up to something shared, or to its end.
    bool has_strides = false;
    /// A column shows just the function that its thread is in, always with line numbers, and not
    /// all of the thread's code.
    bool shows_one_function = false;
    /// A column keeps quiet about micro-ops, unless it is expanded or stands within a statement.
    bool hides_micro_ops = false;
    /// A store buffer is in its thread's column, and not a pipe in the middle of the board.
    bool has_buffers_in_columns = false;
    /// Its header is beside its lanes, which have no names and do not vary in number.
    bool has_low_timeline = false;

    /// A file of one's own, with its -D values and arguments, and first steps for want of an intro.
    bool has_setup = false;
    /// The side panel lists the code that is in no thread.
    bool lists_declarations = true;
};

[[nodiscard]] BoardStyle board_style_for(const vm::Machine& machine);

}  // namespace interleave::ui
