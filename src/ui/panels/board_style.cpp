#include "ui/panels/board_style.hpp"

#include "game/play/stepping.hpp"

namespace interleave::ui {

BoardStyle board_style_for(const vm::Machine& machine) {
    if (!game::plays_as_c(machine)) return {};
    const bool is_c = machine.program().dialect == lang::Dialect::C;
    return {.has_panes = true,
            .has_strides = true,
            .shows_one_function = true,
            .hides_micro_ops = true,
            .has_buffers_in_columns = true,
            .has_low_timeline = true,
            .has_setup = is_c,
            .lists_declarations = !is_c};
}

}  // namespace interleave::ui
