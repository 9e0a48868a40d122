// What is private to a thread: the calls that it is in, and its locals and registers.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "game/picture/calls.hpp"
#include "game/picture/private_facts.hpp"
#include "game/words/names.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

/// "main → give".
std::string trail_text(std::span<const game::OpenCall> calls, std::size_t first) {
    std::string text = first > 0 ? "\u2026" : "";
    for (const game::OpenCall& call : calls.subspan(first)) {
        text += (text.empty() ? "" : " \u2192 ") + call.name;
        if (call.times > 1) text += fmt::format(" \u00D7{}", call.times);
    }
    return text;
}

std::string stack_text(const lang::Program& program, std::span<const game::OpenCall> calls) {
    std::string text = "**Call stack**, innermost first\n\n";
    for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
        text += "- " + game::code_span(call->name);
        if (call->times > 1) text += fmt::format(", {} calls deep", call->times);
        if (call->site != lang::Span{})
            text += ", called on " + literal(program.line_text(call->site));
        text += '\n';
    }
    return text;
}

/// An argument is often passed on under the same name, and once is enough.
std::vector<std::string> distinct_facts(const Stage& stage, ThreadId thread) {
    std::vector<std::string> facts;
    for (std::string& fact : game::private_facts(stage.run().view(), thread, stage.hides_values)) {
        std::erase(facts, fact);
        facts.push_back(std::move(fact));
    }
    return facts;
}

}  // namespace

void draw_call_trail(Ui& ui, Rect& bar, const Stage& stage, ThreadId thread) {
    const lang::Op& op = game::marked_op(stage.play, thread);
    if (op.code == lang::OpCode::End) return;
    const std::vector<game::OpenCall> calls = game::open_calls(stage.run().view(), thread, op);
    if (calls.size() == 1 && calls.front().times == 1) return;
    for (std::size_t first = 0; first < calls.size(); ++first) {
        const std::string text = trail_text(calls, first);
        const float width = ui.width(Face::Small, text) + ui.px(6);
        if (width > bar.w) continue;
        const Rect box = bar.cut_left(width, ui.px(4));
        ui.anchor("calls." + std::to_string(ui.seat_of(thread)), box);
        ui.label(box, Face::Small, ui.theme->muted, text);
        return ui.tip(box, [&] { return stack_text(stage.machine().program(), calls); });
    }
}

void draw_facts(Ui& ui, Rect header, Rect& area, const Stage& stage, ThreadId thread) {
    const std::vector<std::string> facts = distinct_facts(stage, thread);
    Point& hand = stage.landmarks.homes[thread].hand = {header.x + ui.px(24), header.centre().y};
    if (facts.empty()) return;
    Face face = stage.presenting ? Face::Code : Face::Mono;
    const float gap = ui.px(3);
    // Those before `first` are only counted, as the innermost matter most.
    const auto lay_out = [&](Rect box, std::size_t first, bool draws) {
        Flow flow(box.min(), box.w, gap);
        for (std::size_t i = first > 0 ? first - 1 : 0; i < facts.size(); ++i) {
            const std::string text = i < first ? fmt::format("+{}", first) : facts[i];
            const float width = ui.width(face, text) + ui.px(9);
            const Rect chip = flow.place(std::min(width, box.w - (first > 0 ? ui.px(36) : 0)),
                                         ui.line(face) + ui.px(2));
            if (!draws) continue;
            hand = chip.centre();
            ui.fill(chip, mixed(ui.theme->raised, ui.colour_of(thread), 0.2F), 4);
            ui.label(chip.inset(ui.px(4), 0), face, i < first ? ui.theme->muted : ui.theme->text,
                     text);
        }
        return flow.height();
    };
    float in_a_row = 0;
    for (const std::string& fact : facts) in_a_row += ui.width(face, fact) + ui.px(9) + gap;
    Rect box = Rect::around(header.centre(), header.w, ui.line(face) + ui.px(2));
    std::size_t first = 0;
    if (in_a_row > header.w) {
        // In a very short column, the line that it stands at matters more.
        if (area.h < ui.px(54)) return;
        if (in_a_row > area.w && !stage.presenting) face = Face::MonoSmall;
        const float most =
            std::clamp(std::floor(area.h / ui.px(80)), 1.F, 3.F) * (ui.line(face) + ui.px(2) + gap);
        while (first + 1 < facts.size() && lay_out(area, first, false) > most) ++first;
        box = area.cut_bottom(lay_out(area, first, false), gap);
    } else {
        box.w = in_a_row;
    }
    lay_out(box, first, true);
    ui.tip(box, [&] {
        std::string text =
            "**Private to this thread.** `r1`, `r2`\u2026 are its registers: values in the middle "
            "of a statement.\n\n";
        for (const std::string& fact : facts) text += "- " + game::code_span(fact) + "\n";
        return text;
    });
}

}  // namespace interleave::ui
