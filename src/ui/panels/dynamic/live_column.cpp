// A thread of a C program: its buttons, its calls, the function that it is in, and its locals.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "game/picture/calls.hpp"
#include "game/picture/private_facts.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/column_parts.hpp"
#include "ui/panels/dynamic/parts.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;
using Style = Button::Style;

std::vector<Button> controls(Ui& ui, const Stage& stage, ThreadId thread, bool has_words) {
    const std::string suffix = std::to_string(ui.seat_of(thread));
    const Shortcut digit = digit_for(ui.seat_of(thread));
    const bool can_move = !stage.play.main_moves(thread).empty();
    const bool expanded = stage.play.is_expanded(thread);
    const auto act = [&](Action which) {
        return [act = stage.act, which, thread] { act(which, thread); };
    };
    const auto run_on = [&](game::Stride stride) {
        return [&play = stage.play, thread, stride] { play.run_on(thread, stride); };
    };
    std::vector<Button> buttons{{.id = "step." + suffix,
                                 .label = "Step",
                                 .action = act(Action::Step),
                                 .key = digit,
                                 .style = expanded ? Style::Plain : Style::Primary,
                                 .enabled = can_move,
                                 .tip = "Run the marked statement.",
                                 .colour = ui.colour_of(thread)}};
    if (expanded) {
        buttons.push_back({.id = "micro." + suffix,
                           .label = has_words ? "Micro-step" : "Micro",
                           .action = act(Action::MicroStep),
                           .key = shift(digit),
                           .style = Style::Primary,
                           .enabled = can_move,
                           .tip = "Run one micro-op.",
                           .colour = ui.colour_of(thread)});
    } else {
        buttons.push_back({.id = "run." + suffix,
                           .label = has_words ? "\u25B6 To shared" : "\u25B6",
                           .action = run_on(game::Stride::ToShared),
                           .enabled = can_move,
                           .tip =
                               "Run on until it is about to touch something shared.\n\n**G** does "
                               "this for the thread that moved last."});
        buttons.push_back({.id = "finish." + suffix,
                           .label = has_words ? "\u25B6\u25B6 To the end" : "\u25B6\u25B6",
                           .action = run_on(game::Stride::ToEnd),
                           .enabled = can_move,
                           .tip =
                               "Run on until it blocks or ends.\n\n**F** does this for the thread "
                               "that moved last."});
    }
    buttons.push_back(
        {.id = "expand." + suffix,
         .label = expanded ? (has_words ? "Close" : "\u00D7") : (has_words ? "Expand" : "+"),
         .action = act(Action::Expand),
         .key = ctrl(shift(digit)),
         .tip =
             expanded ? "Close the statement again." : "Open the statement into its micro-ops."});
    return buttons;
}

/// All is set from the left, so that no button moves when another column appears.
void draw_header(Ui& ui, Rect bar, const Stage& stage, ThreadId thread, const Status& status) {
    const std::string& name = stage.machine().name_of(thread);
    std::vector<Button> buttons =
        stage.presenting ? std::vector<Button>() : controls(ui, stage, thread, bar.w >= ui.px(480));
    const float gap = ui.px(3);
    const auto width_of = [&](const Button& button) { return button_width(ui, button) - ui.px(9); };
    ui.badge(bar.cut_left(ui.px(20), ui.px(5)).centre(), thread, 20);
    float needed = 0;
    for (const Button& button : buttons) needed += width_of(button) + gap;
    // The name matters more than the button that runs to the end, which has a key.
    if (buttons.size() == 4 && ui.width(Face::SmallBold, name) + needed + gap > bar.w) {
        needed -= width_of(buttons[2]) + gap;
        buttons.erase(buttons.begin() + 2);
    }
    const Face face =
        ui.width(Face::Bold, name) + needed + gap > bar.w ? Face::SmallBold : Face::Bold;
    const float name_width = std::min(ui.width(face, name), std::max(bar.w - needed - gap, 0.F));
    ui.label(bar.cut_left(name_width, 2 * gap), face, ui.colour_of(thread), name);
    for (const Button& button : buttons)
        draw_button(ui, bar.cut_left(width_of(button), gap), button);
    const float pill_width = ui.width(Face::SmallBold, status.word) + ui.px(12);
    if (pill_width > bar.w) return;
    const Rect pill = Rect::around(bar.cut_right(pill_width).centre(), pill_width, ui.px(19));
    if (status.word != "ready") ui.fill(pill, faded(status.colour, 0.17F), 9);
    ui.label(pill, Face::SmallBold, status.colour, status.word, Align::Centre);
}

/// "main:12 → give:30", with the header's name if the code is in one. Takes its room off the top.
void draw_calls(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    const vm::View view = stage.run().view();
    const lang::Program& program = stage.machine().program();
    const lang::Op& op = marked_op(stage, thread);
    const std::vector<game::OpenCall> calls = game::open_calls(view, thread, op);
    const std::string file(
        program.source.position_of(game::function_around(view.code(thread), op).begin).file);
    if (calls.size() == 1 && calls.front().times == 1 && file.empty()) return;
    Rect bar = area.cut_top(ui.px(17), ui.px(2));
    ui.fill(bar, ui.theme->raised, 4);
    ui.anchor("calls." + std::to_string(ui.seat_of(thread)), bar);
    const Rect whole = bar;
    bar = bar.inset(ui.px(5), 0);
    if (!file.empty())
        ui.label(bar.cut_right(std::min(ui.width(Face::MonoSmall, file), bar.w / 2), ui.px(8)),
                 Face::MonoSmall, ui.theme->type, file);
    const auto text_from = [&](std::size_t first) {
        std::string text = first > 0 ? "\u2026" : "";
        for (std::size_t i = first; i < calls.size(); ++i) {
            text += (text.empty() ? "" : " \u2192 ") + calls[i].name;
            if (calls[i].times > 1) text += fmt::format(" \u00D7{}", calls[i].times);
        }
        return text;
    };
    std::size_t first = 0;
    while (first + 1 < calls.size() && ui.width(Face::Small, text_from(first)) > bar.w) ++first;
    ui.label(bar, Face::Small, ui.theme->text, text_from(first));
    ui.tip(whole, [&] {
        std::string text = "**Call stack**, innermost first\n\n";
        for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
            text += "- " + game::code_span(call->name);
            if (call->times > 1) text += fmt::format(", {} calls deep", call->times);
            if (call->site != lang::Span{})
                text += ", called on " + literal(program.line_text(call->site));
            text += '\n';
        }
        return text;
    });
}

/// The innermost locals, in as many rows as there is room for. Takes them off the bottom of `area`.
void draw_locals(Ui& ui, Rect& area, const std::vector<std::string>& facts) {
    if (facts.empty()) return;
    const float height = ui.px(18);
    const float gap = ui.px(3);
    const float most =
        (area.h > ui.px(240) ? 3.F : (area.h > ui.px(130) ? 2.F : 1.F)) * (height + gap);
    const auto lay_out = [&](Point origin, std::size_t first, bool draws) {
        Flow flow(origin, area.w, gap);
        for (std::size_t i = first > 0 ? first - 1 : 0; i < facts.size(); ++i) {
            const std::string text = i < first ? fmt::format("+{}", first) : facts[i];
            const Rect chip = flow.place(std::min(ui.width(Face::MonoSmall, text) + ui.px(8),
                                                  area.w - (first > 0 ? ui.px(36) : 0)),
                                         height);
            if (!draws) continue;
            ui.fill(chip, ui.theme->raised, 4);
            ui.label(chip.inset(ui.px(4), 0), Face::MonoSmall,
                     i < first ? ui.theme->muted : ui.theme->text, text);
        }
        return flow.height();
    };
    std::size_t first = 0;
    while (first + 1 < facts.size() && lay_out({}, first, false) > most) ++first;
    const Rect box = area.cut_bottom(lay_out({}, first, false), gap);
    lay_out(box.min(), first, true);
    ui.tip(box, [&] {
        std::string text =
            "**Private to this thread.** Locals that have an address are in memory.\n\n";
        for (const std::string& fact : facts) text += "- " + game::code_span(fact) + "\n";
        return text;
    });
}

}  // namespace

void draw_live_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread) {
    const std::optional<game::Wait> wait = game::wait_of(stage.run(), thread);
    const Status status = status_of(ui, stage, thread, wait.has_value());
    ui.card(box);
    if (status.colour == ui.theme->bad) ui.outline(box, ui.theme->bad, 8, 2);
    ui.anchor("thread." + std::to_string(ui.seat_of(thread)), box);
    ui.fill({box.x + ui.px(8), box.y, box.w - ui.px(16), ui.px(2)}, ui.colour_of(thread), 2);
    Rect area = box.inset(ui.px(7), ui.px(5));
    area.cut_top(ui.px(1));
    draw_header(ui, area.cut_top(ui.px(24), ui.px(3)), stage, thread, status);
    draw_calls(ui, area, stage, thread);
    draw_other_moves(ui, area, stage, thread);
    if (wait) {
        const std::string text = lang::capitalised(wait->phrase) + ".";
        const TextStyle style{true, ui.theme->warning};
        draw_markdown(ui, text, area.cut_bottom(markdown_size(ui, text, area.w, style).y, ui.px(2)),
                      style);
    }
    // In a short column, the line that it stands at matters more than its locals.
    if (area.h >= ui.px(54))
        draw_locals(ui, area, game::private_facts(stage.run().view(), thread, stage.hides_values));
    draw_thread_code(ui, area.inset(-ui.px(4), 0), stage, thread);
}

}  // namespace interleave::ui
