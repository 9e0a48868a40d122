// One of many threads, in two rows: its name, status and Step, and the line that it stands at.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

std::string_view other_move_word(vm::MoveKind kind) {
    switch (kind) {
        case vm::MoveKind::Flush: return "Flush";
        case vm::MoveKind::TimeOut: return "Time out";
        case vm::MoveKind::SpuriousWake: return "Wake";
        default: return "Stay";
    }
}

/// Takes their room off the right of the card's two rows.
void draw_card_buttons(Ui& ui, Rect& top, Rect& bottom, const Stage& stage, ThreadId thread) {
    const Button step = step_button(ui, stage, thread);
    draw_button(ui, top.cut_right(button_width(ui, step) - ui.px(6), ui.px(4)), step);
    const std::vector<vm::Move> others = stage.play.other_moves(thread);
    if (others.empty()) return;
    const Button other{.id = "card_other." + std::to_string(ui.seat_of(thread)),
                       .label = std::string(other_move_word(others.front().kind)),
                       .action = [&play = stage.play, thread] { play.step_other(thread); },
                       .key = ctrl(digit_for(ui.seat_of(thread))),
                       .style = Button::Style::Selected};
    draw_button(ui, bottom.cut_right(ui.width(Face::SmallBold, other.label) + ui.px(12), ui.px(4)),
                other);
}

/// From the statement's start to the end of its line: what comes before it has been run.
lang::Span rest_of_line(const Stage& stage, lang::Span statement) {
    const lang::Source& source = stage.code.source();
    return {statement.begin,
            std::max(statement.begin, source.line_span(source.line_of(statement.begin)).end)};
}

void draw_line(Ui& ui, Rect row, const Stage& stage, lang::Span line) {
    const std::string number = std::to_string(stage.machine().program().line_of(line));
    ui.label(row.cut_left(ui.width(Face::MonoSmall, number.size() > 3 ? number : "000"), ui.px(5)),
             Face::MonoSmall, ui.theme->muted, number, Align::Right);
    const std::string_view text = stage.code.source().text(line);
    if (ui.width(Face::MonoSmall, text) > row.w) {
        const float room = row.w - ui.width(Face::MonoSmall, "\u2026");
        const std::string_view shown =
            text.substr(0, fitting_length(ui, Face::MonoSmall, text, room));
        line.end = line.begin + static_cast<std::uint32_t>(shown.size());
        ui.text({row.x + ui.width(Face::MonoSmall, shown),
                 row.y + (row.h - ui.line(Face::MonoSmall)) / 2},
                Face::MonoSmall, ui.theme->muted, "\u2026");
    }
    stage.code.draw(ui, {line}, {row.x, row.y + (row.h - ui.line(Face::MonoSmall)) / 2},
                    Face::MonoSmall);
}

}  // namespace

void draw_thread_card(Ui& ui, Rect box, const Stage& stage, ThreadId thread, bool has_pane) {
    const std::string suffix = std::to_string(ui.seat_of(thread));
    const std::optional<game::Wait> wait = game::wait_of(stage.run(), thread);
    const Status status = status_of(ui, stage, thread, wait.has_value());
    const Colour colour = ui.colour_of(thread);
    ui.card(box);
    ui.anchor("thread." + suffix, box);
    stage.landmarks.homes[thread] = {box, box.centre(), box.centre()};
    if (has_pane) {
        ui.fill(box, faded(colour, 0.1F), 8);
        ui.outline(box, colour, 8);
    }
    if (status.colour == ui.theme->bad) ui.outline(box, ui.theme->bad, 8, 2);
    Rect bottom = box.inset(ui.px(5), ui.px(2));
    bottom.cut_top(ui.px(1));
    Rect top = bottom.cut_top(ui.px(21));
    if (!stage.presenting) draw_card_buttons(ui, top, bottom, stage, thread);

    // Two areas, since one would lie under the buttons.
    const Touch on_name = touch_area(ui, "look." + suffix, top);
    const Touch on_line = touch_area(ui, "line." + suffix, bottom);
    if (on_name.clicked || on_line.clicked)
        ui.later([&spotlight = stage.spotlight, thread] { spotlight.attend_to(thread); });

    draw_face(ui, top.cut_left(ui.px(18), ui.px(5)).centre(), thread, ui.px(18));
    draw_status(ui, top, status);
    const std::string& name = stage.machine().name_of(thread);
    ui.label(top, ui.width(Face::Bold, name) > top.w ? Face::SmallBold : Face::Bold, colour, name);

    const lang::Op& op = game::marked_op(stage.play, thread);
    const std::string absence = absence_of(stage, thread);
    std::optional<lang::Span> line;
    if (absence.empty() && op.code != lang::OpCode::End) {
        line = rest_of_line(stage, stage.run().view().code(thread).statement_of(op).span);
        draw_line(ui, bottom, stage, *line);
    } else {
        ui.label(bottom, Face::Small, ui.theme->muted, absence);
    }
    if (!on_name.hovered && !on_line.hovered) return;
    if (!has_pane) ui.outline(box, ui.theme->muted, 8);
    ui.tooltip = game::thread_name(stage.machine(), thread);
    if (line) {
        ui.tooltip += ", on " + literal(stage.machine().program().line_text(*line)) + ":\n\n" +
                      game::code_span(stage.code.source().text(*line));
    }
    if (wait) ui.tooltip += "\n\n" + lang::capitalised(wait->phrase) + ".";
    if (!has_pane) ui.tooltip += "\n\nClick to see its code, without stepping it.";
}

}  // namespace interleave::ui
