#include <cstddef>
#include <cstdint>

#include "ui/panels/stage.hpp"

namespace interleave::ui {

void take_board_keys(Ui& ui, const Stage& stage) {
    using Action = game::Tour::Action;
    game::PlayerRun& play = stage.play;
    for (const ThreadId thread : stage.picture.cast.present()) {
        const Shortcut digit = digit_for(ui.seat_of(thread));
        // A thread that cannot move is shown all the same, with what it waits for.
        const auto act = [&](Action action) {
            ui.later([act = stage.act, &spotlight = stage.spotlight, action, thread] {
                spotlight.attend_to(thread);
                act(action, thread);
            });
        };
        if (ui.pressed_or_held(digit)) act(Action::Step);
        if (ui.pressed_or_held(shift(digit))) act(Action::MicroStep);
        if (ui.pressed(ctrl(shift(digit)))) act(Action::Expand);
        if (ui.pressed_or_held(ctrl(digit))) ui.later([&play, thread] { play.step_other(thread); });
    }
    const ThreadId last =
        stage.run().cursor() > 0 ? stage.run().past().back().move.thread : ThreadId{};
    if (ui.pressed_or_held('g'))
        ui.later([&play, last] { play.run_on(last, game::Stride::ToShared); });
    if (ui.pressed('f')) ui.later([&play, last] { play.run_on(last, game::Stride::ToEnd); });
    if (ui.pressed_or_held(ctrl('z'))) ui.later([act = stage.act] { act(Action::Undo, {}); });
    if (ui.pressed_or_held(ctrl('y')) || ui.pressed_or_held(ctrl(shift('z'))))
        ui.later([act = stage.act] { act(Action::Redo, {}); });
    const std::size_t cursor = stage.run().cursor();
    if (ui.pressed_or_held(Key::Left) && cursor > 0)
        ui.later([&play, cursor] { play.go_to(cursor - 1); });
    if (ui.pressed_or_held(Key::Right)) ui.later([&play, cursor] { play.go_to(cursor + 1); });
    if (ui.pressed(Key::Home) || ui.pressed('r')) ui.later([&play] { play.reset(); });
    if (ui.pressed(Key::End)) ui.later([&play] { play.go_to(SIZE_MAX); });
    if (ui.pressed('e')) {
        ui.later([&play, act = stage.act] {
            const bool expand = !play.is_expanded({});
            for (const ThreadId thread : play.machine().threads()) {
                if (play.is_expanded(thread) != expand) act(Action::Expand, thread);
            }
        });
    }
}

}  // namespace interleave::ui
