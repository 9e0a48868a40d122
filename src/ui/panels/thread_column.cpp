// One thread: its name and state, its code, what is private to it, and its buttons.

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "lang/text/plain_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;

void draw_header(Ui& ui, Rect bar, const Stage& stage, ThreadId thread, const Status& status) {
    const std::string& name = stage.machine().name_of(thread);
    const Point face = bar.cut_left(ui.px(26), ui.px(7)).centre();
    draw_face(ui, face, thread, ui.px(26));
    stage.landmarks.homes[thread].face = face;
    // There is no Step button to show the key.
    if (stage.presenting && ui.seat_of(thread) < 9)
        draw_key_cap(ui, bar.cut_right(ui.px(18), ui.px(4)), digit_for(ui.seat_of(thread)),
                     ui.theme->muted);
    // In a narrow column the name matters more than being told that nothing is wrong.
    if (status.is_news || ui.width(Face::Bold, name) + status_width(ui, status) < bar.w)
        draw_status(ui, bar, status);
    ui.label(bar, ui.width(Face::Bold, name) > bar.w ? Face::SmallBold : Face::Bold,
             ui.colour_of(thread), name);
}

/// Takes its room off the bottom of `area`.
void draw_facts(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    const std::vector<std::string> facts = distinct_facts(stage, thread);
    Point& hand =
        stage.landmarks.homes[thread].hand = {area.x + ui.px(36), area.bottom() - ui.px(10)};
    const Face face =
        stage.presenting ? Face::Code : (area.w < ui.px(220) ? Face::MonoSmall : Face::Mono);
    const float height = ui.line(face) + ui.px(3);
    const auto lay_out = [&](Point origin, bool draws) {
        Flow flow(origin, area.w, ui.px(4));
        for (const std::string& fact : facts) {
            const Rect chip = flow.place(ui.width(face, fact) + ui.px(10), height);
            if (!draws || chip.bottom() > origin.y + 3 * (height + ui.px(4))) continue;
            hand = chip.centre();
            ui.fill(chip, mixed(ui.theme->raised, ui.colour_of(thread), 0.16F), 4);
            ui.label(chip.inset(ui.px(5), 0), face, ui.theme->text, fact);
            ui.tip(chip, [] {
                return "Private to this thread. `r1`, `r2`\u2026 are its registers: values in the "
                       "middle of a statement.";
            });
        }
        return std::min(flow.height(), 3 * (height + ui.px(4)));
    };
    if (!facts.empty()) lay_out(area.cut_bottom(lay_out({}, false), ui.px(5)).min(), true);
}

void draw_controls(Ui& ui, Rect bar, const Stage& stage, ThreadId thread) {
    const std::string suffix = std::to_string(index_of(thread));
    const bool can_move = !stage.play.main_moves(thread).empty();
    const bool expanded = stage.play.is_expanded(thread);
    const bool fires =
        stage.machine().handlers().contains(thread) && stage.run().view().finished(thread);
    const Shortcut digit = digit_for(index_of(thread));
    const Colour colour = ui.colour_of(thread);
    const auto action = [&](Action which) {
        return [act = stage.act, which, thread] { act(which, thread); };
    };
    const float gap = ui.px(5);
    const bool is_narrow = bar.w < ui.px(280);

    const Button expand{
        .id = "expand." + suffix,
        .label = expanded ? (is_narrow ? "\u00D7" : "Close") : "Expand",
        .action = action(Action::Expand),
        .key = ctrl(shift(digit)),
        .tip = expanded ? "Close the statement again." : "Open the statement into its micro-ops."};
    draw_button(ui, bar.cut_right(button_width(ui, expand), gap), expand);
    if (expanded) {
        draw_button(ui, bar.cut_right(std::round(bar.w * 0.62F), gap),
                    {.id = "micro." + suffix,
                     .label = "Micro-step",
                     .action = action(Action::MicroStep),
                     .key = shift(digit),
                     .style = Button::Style::Primary,
                     .enabled = can_move,
                     .tip = "Run one micro-op.",
                     .colour = colour,
                     .shows_key = true});
    }
    draw_button(
        ui, bar,
        {.id = "step." + suffix,
         .label = fires ? "Fire" : "Step",
         .action = action(Action::Step),
         .key = digit,
         .style = expanded ? Button::Style::Plain : Button::Style::Primary,
         .enabled = can_move,
         .tip = fires ? "Interrupt a thread with this handler." : "Run the marked statement.",
         .colour = colour,
         .shows_key = true});
}

}  // namespace

void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread) {
    const std::optional<game::Wait> wait = game::wait_of(stage.run(), thread);
    ui.card(box);
    stage.landmarks.homes[thread].box = box;
    ui.anchor("thread." + std::to_string(index_of(thread)), box);
    ui.fill({box.x + ui.px(8), box.y, box.w - ui.px(16), ui.px(3)}, ui.colour_of(thread), 2);
    Rect area = box.inset(ui.px(8));
    // In a short column every row counts, so all around the code is drawn tighter.
    const bool is_short = box.h < ui.px(200);
    const float gap = ui.px(is_short ? 2 : 6);
    if (is_short) area = box.inset(ui.px(8), ui.px(5));
    draw_header(ui, area.cut_top(ui.px(24), gap), stage, thread,
                status_of(ui, stage, thread, wait.has_value()));
    if (!stage.presenting)
        draw_controls(ui, area.cut_bottom(ui.px(is_short ? 24 : kButtonHeight), gap), stage,
                      thread);
    draw_other_moves(ui, area, stage, thread);
    if (wait) {
        const std::string text = lang::capitalised(wait->phrase) + ".";
        const TextStyle style{area.w < ui.px(300), ui.theme->warning};
        draw_markdown(ui, text, area.cut_bottom(markdown_size(ui, text, area.w, style).y, ui.px(5)),
                      style);
    }
    draw_facts(ui, area, stage, thread);
    draw_thread_code(ui, area.inset(-ui.px(5), 0), stage, thread);
}

}  // namespace interleave::ui
