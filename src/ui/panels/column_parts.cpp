#include "ui/panels/column_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "game/picture/private_facts.hpp"
#include "game/words/step_text.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::ui {
namespace {

Button move_button(Ui& ui, const Stage& stage, vm::Move move, const std::string& id) {
    const vm::View view = stage.run().view();
    return {
        .id = id,
        .label = game::move_label(view, move, stage.hides_values),
        .action = [&play = stage.play, move] { play.make(move); },
        .style = Button::Style::Selected,
        .enabled = !stage.play.is_over() && stage.run().is_legal(move),
        .tip = game::move_help(view, move) + key_tip(ui, ctrl(digit_for(ui.seat_of(move.thread)))),
        .takes_quick_clicks = move.kind == vm::MoveKind::Flush};
}

}  // namespace

Status status_of(Ui& ui, const Stage& stage, ThreadId thread, bool waits) {
    const vm::View view = stage.run().view();
    const lang::Op& op = view.op(thread);
    const vm::Fault& fault = stage.run().fault();
    if (fault.thread == thread && fault.cause != vm::Cause::Overlap)
        return {"failed", ui.theme->bad};
    if (view.finished(thread) && stage.machine().handlers().contains(thread)) {
        return {vm::interrupts::firings_left(view, thread) > 0 ? "pending" : "done",
                ui.theme->muted};
    }
    const game::Life life = stage.picture.cast.life_of(thread);
    if (life == game::Life::Stopped) return {"stopped", ui.theme->warning};
    if (life == game::Life::Joined) return {"joined", ui.theme->muted};
    if (view.finished(thread)) return {"finished", ui.theme->muted};
    const Colour inside = fault.cause == vm::Cause::Overlap ? ui.theme->bad : ui.theme->good;
    if (op.critical_sections != 0) return {"critical", inside};
    if (op.reading_sections != 0) return {"reading", inside};
    if (stage.run().locked_out().contains(thread)) return {"locked out", ui.theme->bad};
    if (waits && stage.run().has_outcome()) return {"idle", ui.theme->muted};
    if (view.asleep(thread)) return {"asleep", ui.theme->warning};
    if (waits) return {spins_on(view, thread).empty() ? "blocked" : "spinning", ui.theme->warning};
    return {"ready", ui.theme->muted, false};
}

float status_width(Ui& ui, const Status& status) {
    return ui.width(Face::SmallBold, status.word) + ui.px(12);
}

void draw_status(Ui& ui, Rect& bar, const Status& status) {
    const float width = status_width(ui, status);
    const Rect pill =
        Rect::around(bar.cut_right(width, ui.px(3)).centre(), width, std::min(bar.h, ui.px(19)));
    if (status.is_news) ui.fill(pill, faded(status.colour, 0.17F), 9);
    ui.label(pill, Face::SmallBold, status.colour, status.word, Align::Centre);
}

std::string ending_of(const Stage& stage, ThreadId thread) {
    if (stage.run().fault().thread == thread) return "";
    switch (stage.picture.cast.life_of(thread)) {
        case game::Life::Finished:
            return stage.machine().program().thread(thread).start == 0
                       ? "Has ended."
                       : "Has ended; nobody has joined it.";
        case game::Life::Joined: return "Has ended, and has been joined.";
        case game::Life::Stopped: return "Cut short by the program's exit.";
        default: return "";
    }
}

std::vector<std::string> distinct_facts(const Stage& stage, ThreadId thread) {
    std::vector<std::string> facts;
    for (std::string& fact : game::private_facts(stage.run().view(), thread, stage.hides_values)) {
        std::erase(facts, fact);
        facts.push_back(std::move(fact));
    }
    return facts;
}

Button step_button(Ui& ui, const Stage& stage, ThreadId thread) {
    return {.id = "step." + std::to_string(ui.seat_of(thread)),
            .label = "Step",
            .action = [act = stage.act, thread] { act(game::Tour::Action::Step, thread); },
            .key = digit_for(ui.seat_of(thread)),
            .style = Button::Style::Primary,
            .enabled = !stage.play.main_moves(thread).empty(),
            .tip = "Run the marked statement.",
            .colour = ui.colour_of(thread),
            .shows_key = true};
}

void draw_other_moves(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    const std::string suffix = std::to_string(ui.seat_of(thread));
    std::vector<Button> buttons;
    for (const vm::Move move : stage.play.other_moves(thread)) {
        if (move.kind != vm::MoveKind::Flush && !stage.presenting)
            buttons.push_back(move_button(ui, stage, move, "other." + suffix));
    }
    if (!buttons.empty()) draw_button(ui, area.cut_bottom(ui.px(26), ui.px(5)), buttons.front());
    // Elsewhere the buffer is a pipe, in the middle of the board.
    if (!stage.machine().memory().delays_stores() || !stage.style.has_buffers_in_columns) return;

    buttons.clear();
    for (std::size_t entry = 0; entry < vm::memory::buffered(stage.run().view(), thread); ++entry) {
        buttons.push_back(
            move_button(ui, stage, {thread, vm::MoveKind::Flush, static_cast<std::uint8_t>(entry)},
                        fmt::format("flush.{}.{}", suffix, entry)));
        if (!buttons.back().enabled) buttons.back().style = Button::Style::Plain;
    }
    if (!buttons.empty())
        draw_buttons(ui, area.cut_bottom(buttons_height(ui, area.w, buttons), ui.px(2)), buttons);
    const Rect caption = area.cut_bottom(ui.px(18), ui.px(2));
    draw_caption(ui, caption, buttons.empty() ? "Store buffer: empty" : "Store buffer");
    ui.tip(caption, [] {
        return "This thread's stores wait here, oldest first, unseen by the others until you flush "
               "them.";
    });
}

}  // namespace interleave::ui
