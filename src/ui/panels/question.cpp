#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "lang/program/op_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"
#include "vm/library/chance.hpp"

namespace interleave::ui {

void draw_question(Ui& ui, const Stage& stage) {
    game::PlayerRun& play = stage.play;
    const std::vector<vm::Move>& options = play.question();
    if (options.empty()) return;
    const Layer layer("question", ui.screen, true);
    const ThreadId thread = options.front().thread;
    const std::string name = game::thread_name(stage.machine(), thread);
    std::string prompt = "**Your choice** for " + name + ":";
    if (options.front().kind == vm::MoveKind::Run)
        prompt = "**Your choice.** Whom does " + name + " wake?";
    if (options.front().kind == vm::MoveKind::Pick)
        prompt = "**Your choice.** What does " + name + " get from " +
                 game::source_quote(stage.machine(), stage.run().view().op(thread).span) + "?";
    const std::optional<lang::LibraryChoice> choice =
        lang::library_choice(stage.machine().program(), stage.run().view().op(thread));
    if (choice)
        prompt = "**Your choice.** Before " + name + " goes on, choose " +
                 std::string(choice->topic) + ".";
    std::vector<Button> buttons;
    for (std::size_t i = 0; i < options.size(); ++i) {
        const vm::Move move = options[i];
        // Where the choice is a thread, its key is that thread's own.
        const bool names_thread = move.kind == vm::MoveKind::Run || move.kind == vm::MoveKind::Fire;
        const std::size_t number =
            names_thread ? ui.seat_of(static_cast<ThreadId>(move.choice)) : i;
        buttons.push_back(
            {.id = "option." + std::to_string(i),
             .label = game::move_label(stage.run().view(), move),
             .action = [&play, i] { play.answer(i); },
             .key = digit_for(number),
             .style = Button::Style::Primary,
             .colour = ui.colour_of(names_thread ? static_cast<ThreadId>(move.choice) : thread),
             .shows_key = true});
        if (move.kind == vm::MoveKind::Pick && !choice &&
            !vm::chance::is_sampled(
                stage.run().view().value(thread, stage.run().view().op(thread).a))) {
            // The value is its own key.
            buttons.back().label = std::to_string(move.choice);
            buttons.back().shows_key = false;
            buttons.back().key = static_cast<char>('0' + move.choice);
            continue;
        }
        if (ui.pressed(shift(digit_for(number))) || ui.pressed(ctrl(digit_for(number))))
            ui.later(buttons.back().action);
    }
    buttons.push_back({.id = "option.cancel",
                       .label = "Cancel",
                       .action = [&play] { play.dismiss_question(); },
                       .key = Key::Escape});
    const float pad = ui.px(16);
    const float width = std::min(ui.px(440), ui.screen.w - 2 * pad);
    const float prompt_height = markdown_size(ui, prompt, width - 2 * pad).y;
    const Rect box =
        Rect::around(ui.screen.centre(), width,
                     prompt_height + buttons_height(ui, width - 2 * pad, buttons) + 2.6F * pad);
    ui.fill(ui.screen, faded(ui.theme->background, 0.45F));
    ui.card(box);
    ui.outline(box, ui.theme->accent, 8, 2);
    Rect inner = box.inset(pad);
    draw_markdown(ui, prompt, inner.cut_top(prompt_height, 0.6F * pad));
    draw_buttons(ui, inner, buttons);
    if (ui.pressed(ctrl('z'))) ui.later([&play] { play.dismiss_question(); });
    ui.event.reset();
}

}  // namespace interleave::ui
