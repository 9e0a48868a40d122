#include "ui/panels/column_parts.hpp"

#include <algorithm>

#include "vm/facilities/interrupts.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::ui {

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
    if (life == game::Life::Unborn) return {"not created", ui.theme->muted, false};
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

std::string absence_of(const Stage& stage, ThreadId thread) {
    if (stage.run().fault().thread == thread) return "";
    switch (stage.picture.cast.life_of(thread)) {
        case game::Life::Unborn: return "Not created yet.";
        case game::Life::Finished:
            return stage.machine().program().thread(thread).start == 0
                       ? ""
                       : "Has ended; nobody has joined it.";
        case game::Life::Joined: return "Has ended, and has been joined.";
        case game::Life::Stopped: return "Cut short by the program's exit.";
        default: return "";
    }
}

Button step_button(Ui& ui, const Stage& stage, ThreadId thread) {
    const bool fires =
        stage.machine().handlers().contains(thread) && stage.run().view().finished(thread);
    return {.id = "step." + std::to_string(ui.seat_of(thread)),
            .label = fires ? "Fire" : "Step",
            .action = [act = stage.act, thread] { act(game::Tour::Action::Step, thread); },
            .key = digit_for(ui.seat_of(thread)),
            .style = Button::Style::Primary,
            .enabled = !stage.play.main_moves(thread).empty(),
            .tip = fires ? "Interrupt a thread with this handler." : "Run the marked statement.",
            .colour = ui.colour_of(thread),
            .shows_key = true};
}

}  // namespace interleave::ui
