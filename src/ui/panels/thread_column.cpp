// One thread: its name and state, its code, what is private to it, and its buttons.

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "game/words/step_text.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;
using Style = Button::Style;

constexpr float kHeaderHeight = 24;
constexpr float kColumnMargin = 7;
/// Room is kept for a status this wide, so that nothing moves when it changes.
constexpr float kStatusRoom = 66;
/// In a narrower column, locals seldom fit beside the name.
constexpr float kWideColumn = 330;
/// Code of more lines than this is tedious to go through a statement at a time.
constexpr int kShortCode = 16;

Button expand_button(Ui& ui, const Stage& stage, ThreadId thread, bool is_narrow) {
    const bool expanded = stage.play.is_expanded(thread);
    return {
        .id = "expand." + std::to_string(ui.seat_of(thread)),
        .label = expanded ? (is_narrow ? "\u00D7" : "Close") : "Expand",
        .action = [act = stage.act, thread] { act(Action::Expand, thread); },
        .key = ctrl(shift(digit_for(ui.seat_of(thread)))),
        .enabled = stage.picture.cast.life_of(thread) != game::Life::Unborn,
        .tip = expanded ? "Close the statement again." : "Open the statement into its micro-ops."};
}

Button micro_button(Ui& ui, const Stage& stage, ThreadId thread) {
    Button button = step_button(ui, stage, thread);
    button.id = "micro." + std::to_string(ui.seat_of(thread));
    button.label = "Micro-step";
    button.action = [act = stage.act, thread] { act(Action::MicroStep, thread); };
    button.key = shift(button.key);
    button.tip = "Run one micro-op.";
    return button;
}

bool has_long_code(const Stage& stage, ThreadId thread) {
    int lines = 0;
    for (const lang::Span section : code_sections(stage, thread))
        lines += stage.code.source().line_of(section.end) -
                 stage.code.source().line_of(section.begin) + 1;
    return lines > kShortCode || stage.machine().uses(lang::OpCode::Spawn);
}

/// Those that go in the header, from right to left.
std::vector<Button> small_buttons(Ui& ui, const Stage& stage, ThreadId thread, bool is_pane) {
    std::vector<Button> buttons;
    if (stage.presenting) return buttons;
    // A pane's thread has its Step on its card.
    if (is_pane) buttons.push_back(expand_button(ui, stage, thread, true));
    if (is_pane && stage.play.is_expanded(thread)) {
        buttons.push_back(micro_button(ui, stage, thread));
        buttons.back().shows_key = false;
        return buttons;
    }
    if (!has_long_code(stage, thread)) return buttons;
    const auto add = [&](game::Stride stride, const std::string& id, const char* label,
                         const char* tip) {
        buttons.push_back(
            {.id = id + std::to_string(ui.seat_of(thread)),
             .label = label,
             .action = [&play = stage.play, thread, stride] { play.run_on(thread, stride); },
             .enabled = !stage.play.main_moves(thread).empty(),
             .tip = tip});
    };
    add(game::Stride::ToEnd, "finish.", "\u25B6\u25B6",
        "Run on until it blocks or ends.\n\n**F** does this for the thread that moved last.");
    add(game::Stride::ToShared, "run.", "\u25B6",
        "Run on until it is about to touch something shared.\n\n**G** does this for the thread "
        "that moved last.");
    return buttons;
}

/// Leaves in `bar` what it does not use.
void draw_header(Ui& ui, Rect& bar, const Stage& stage, ThreadId thread, const Status& status,
                 bool is_pane) {
    const std::string& name = stage.machine().name_of(thread);
    const Point face = bar.cut_left(ui.px(26), ui.px(6)).centre();
    draw_face(ui, face, thread, ui.px(26),
              stage.picture.cast.life_of(thread) == game::Life::Unborn ? 0.5F : 1);
    stage.landmarks.homes[thread].face = face;
    // There is no Step button to show the key.
    if (stage.presenting && ui.seat_of(thread) < 9)
        draw_key_cap(ui, bar.cut_right(ui.px(18), ui.px(4)), digit_for(ui.seat_of(thread)),
                     ui.theme->muted);
    for (const Button& button : small_buttons(ui, stage, thread, is_pane)) {
        const float width = button_width(ui, button) - ui.px(8);
        // The name and the status matter more, and each button has a key.
        if (ui.width(Face::SmallBold, name) + ui.px(kStatusRoom + 6) + width <= bar.w)
            draw_button(ui, bar.cut_right(width, ui.px(3)), button);
    }
    // In a narrow column the name matters more than being told that nothing is wrong.
    if (status.is_news || ui.width(Face::Bold, name) + status_width(ui, status) < bar.w)
        draw_status(ui, bar, status);
    bar.cut_left(ui.label(bar, ui.width(Face::Bold, name) > bar.w ? Face::SmallBold : Face::Bold,
                          ui.colour_of(thread), name) +
                 ui.px(10));
}

/// Gives false if it has found no room for `excuse`, which stands in for a Step that cannot be
/// taken.
bool draw_controls(Ui& ui, Rect bar, const Stage& stage, ThreadId thread,
                   const std::string& excuse) {
    const float gap = ui.px(5);
    const Button expand = expand_button(ui, stage, thread, bar.w < ui.px(280));
    draw_button(ui, bar.cut_right(button_width(ui, expand), gap), expand);
    Button step = step_button(ui, stage, thread);
    if (step.enabled && Ui::hovers(bar)) stage.landmarks.hovered = thread;
    const TextStyle style{true, ui.theme->warning};
    const Point size = markdown_size(ui, excuse, bar.w - gap, style);
    if (!step.enabled && !excuse.empty() && size.y <= bar.h + ui.px(6)) {
        ui.anchor(step.id, bar, false);
        ui.fill(bar, faded(ui.theme->warning, 0.08F), 6);
        draw_markdown(ui, excuse,
                      Rect::around(bar.centre(), std::min(size.x + 2, bar.w - gap), size.y), style);
        return true;
    }
    if (stage.play.is_expanded(thread)) {
        draw_button(ui, bar.cut_right(std::round(bar.w * 0.62F), gap),
                    micro_button(ui, stage, thread));
        step.style = Style::Plain;
    }
    draw_button(ui, bar, step);
    return excuse.empty();
}

/// Takes its room off the bottom of `area`: a move that is neither Step nor a flush.
void draw_other_move(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    for (const vm::Move move : stage.play.other_moves(thread)) {
        if (move.kind == vm::MoveKind::Flush) continue;
        const vm::View view = stage.run().view();
        return draw_button(ui, area.cut_bottom(ui.px(26), ui.px(4)),
                           {.id = "other." + std::to_string(ui.seat_of(thread)),
                            .label = game::move_label(view, move, stage.hides_values),
                            .action = [&play = stage.play, move] { play.make(move); },
                            .style = Style::Selected,
                            .enabled = !stage.play.is_over() && stage.run().is_legal(move),
                            .tip = game::move_help(view, move) +
                                   key_tip(ui, ctrl(digit_for(ui.seat_of(thread))))});
    }
}

/// Takes its room off the bottom of `area`.
void draw_remark(Ui& ui, Rect& area, const std::string& text, Colour colour) {
    const TextStyle style{true, colour};
    draw_markdown(ui, text, area.cut_bottom(markdown_size(ui, text, area.w, style).y, ui.px(3)),
                  style);
}

}  // namespace

float column_chrome(const Ui& ui, const Stage& stage, float width, bool is_pane) {
    const bool has_controls = !stage.presenting && !is_pane;
    return ui.px(2 * kColumnMargin + kHeaderHeight + 4 + (has_controls ? kButtonHeight + 4 : 0) +
                 (width < ui.px(kWideColumn) ? 22 : 0)) +
           pipe_room(ui, stage, width).y;
}

void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread, bool is_pane) {
    const std::optional<game::Wait> wait = game::wait_of(stage.run(), thread);
    const Status status = status_of(ui, stage, thread, wait.has_value());
    const std::string absence = absence_of(stage, thread);
    ui.card(box);
    if (status.colour == ui.theme->bad) ui.outline(box, ui.theme->bad, 8, 2);
    stage.landmarks.homes[thread].box = box;
    ui.anchor((is_pane ? "pane." : "thread.") + std::to_string(ui.seat_of(thread)), box);
    ui.fill({box.x + ui.px(8), box.y, box.w - ui.px(16), ui.px(3)}, ui.colour_of(thread), 2);
    Rect area = box.inset(ui.px(kColumnMargin));
    Rect header = area.cut_top(ui.px(kHeaderHeight), ui.px(4));
    draw_header(ui, header, stage, thread, status, is_pane);
    draw_call_trail(ui, header, stage, thread);
    std::string excuse = wait ? lang::capitalised(wait->phrase) + "." : "";
    if (!stage.presenting && !is_pane &&
        draw_controls(ui, area.cut_bottom(ui.px(kButtonHeight), ui.px(4)), stage, thread, excuse))
        excuse.clear();
    if (!stage.presenting) draw_other_move(ui, area, stage, thread);
    draw_store_buffer(ui, area, stage, thread);
    if (!excuse.empty()) draw_remark(ui, area, excuse, ui.theme->warning);
    if (absence.empty()) {
        draw_facts(ui, header, area, stage, thread);
    } else if (status.is_news) {
        draw_remark(ui, area, absence, ui.theme->muted);
    }
    draw_thread_code(ui, area.inset(-ui.px(4), 0), stage, thread, is_pane);
}

}  // namespace interleave::ui
