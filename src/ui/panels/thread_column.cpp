// One thread: its name and state, its code, what is private to it, and its buttons.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "game/words/waits.hpp"
#include "lang/program/op_text.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/facilities/transaction.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;

struct Status {
    std::string word;
    Colour colour;
};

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
    if (view.finished(thread)) return {"finished", ui.theme->muted};
    const Colour inside = fault.cause == vm::Cause::Overlap ? ui.theme->bad : ui.theme->good;
    if (op.critical_sections != 0) return {"critical", inside};
    if (op.reading_sections != 0) return {"reading", inside};
    if (stage.run().locked_out().contains(thread)) return {"locked out", ui.theme->bad};
    if (waits && stage.run().has_outcome()) return {"idle", ui.theme->muted};
    if (view.asleep(thread)) return {"asleep", ui.theme->warning};
    if (waits) return {spins_on(view, thread).empty() ? "blocked" : "spinning", ui.theme->warning};
    return {"ready", ui.theme->muted};
}

void draw_header(Ui& ui, Rect bar, const Stage& stage, ThreadId thread, const Status& status) {
    const std::string& name = stage.machine().name_of(thread);
    ui.badge(bar.cut_left(ui.px(22), ui.px(6)).centre(), thread, 22);
    const float pill_width = ui.width(Face::SmallBold, status.word) + ui.px(12);
    const bool is_plain = status.word == "ready";
    // In a narrow column the name matters more than being told that nothing is wrong.
    if (!is_plain || ui.width(Face::Bold, name) + pill_width < bar.w) {
        const Rect pill =
            Rect::around(bar.cut_right(pill_width, ui.px(3)).centre(), pill_width, ui.px(19));
        if (!is_plain) ui.fill(pill, faded(status.colour, 0.17F), 9);
        ui.label(pill, Face::SmallBold, status.colour, status.word, Align::Centre);
    }
    ui.label(bar, ui.width(Face::Bold, name) > bar.w ? Face::SmallBold : Face::Bold,
             ui.theme->thread(thread), name);
}

/// Locals, registers, and whatever else only this thread has.
std::vector<std::string> private_facts(const Stage& stage, ThreadId thread) {
    constexpr std::uint32_t kMostElements = 8;
    const vm::View view = stage.run().view();
    const vm::Machine& machine = stage.machine();
    const lang::Routine& code = view.code(thread);
    const auto shown = [&](Word value, lang::Scalar scalar) {
        return stage.hides_values ? "?" : lang::value_text(machine.program(), value, scalar);
    };
    std::vector<std::string> facts;
    if (machine.has_priorities() && !machine.handlers().contains(thread)) {
        const Word own = machine.program().thread(thread).priority.value_or(0);
        const Word effective = vm::scheduling::effective_priority(view, thread);
        facts.push_back(effective == own ? fmt::format("priority {}", own)
                                         : fmt::format("priority {} \u2192 {}", own, effective));
        if ((view.field(thread, vm::Field::Flags) & vm::flag::kArrived) == 0)
            facts.emplace_back("not arrived yet");
    }
    if (machine.options().cooperative && vm::tagged(view[view.layout().running()]).contains(thread))
        facts.emplace_back("has the processor");
    if (vm::interrupts::masking(view).contains(thread)) facts.emplace_back("interrupts off");
    if (view.identity(thread) != thread)
        facts.push_back("on top of " + machine.name_of(view.identity(thread)));
    const std::string& name = machine.name_of(thread);
    const std::vector<lang::Token> tokens = lang::lex(machine.program().source.text(code.span));
    if (name.ends_with(']') &&
        std::any_of(tokens.begin(), tokens.end(),
                    [](const lang::Token& token) { return token.is("id"); })) {
        const std::size_t first = name.find('[') + 1;
        facts.push_back("id = " + name.substr(first, name.size() - first - 1));
    }
    for (const lang::Local* local : view.locals(thread)) {
        std::vector<std::string> values;
        for (std::uint32_t i = 0; i < std::min(local->length, kMostElements); ++i)
            values.push_back(shown(view.frame(thread)[local->slot + i], local->scalar));
        facts.push_back(fmt::format("{} = {}{}", local->name, fmt::join(values, " "),
                                    local->length > kMostElements ? " \u2026" : ""));
    }
    for (std::uint32_t number = 0; number < code.registers; ++number) {
        if ((view.op(thread).live_registers >> number & 1U) == 0) continue;
        const auto slot = static_cast<Word>(code.local_slots + number);
        const lang::Op* writer = &view.op(thread);
        while (writer != code.ops.data() &&
               !((--writer)->result.in_frame() && writer->result.value == slot)) {
        }
        facts.push_back(fmt::format("r{} = {}", number + 1,
                                    shown(view.frame(thread)[slot], writer->result.scalar)));
    }
    for (const vm::transaction::Entry& entry : vm::transaction::entries(view, thread)) {
        const std::string cell = machine.name_at(entry.address);
        if (entry.read)
            facts.push_back(fmt::format("saw {} = {}", cell,
                                        shown(*entry.read, machine.scalar_at(entry.address))));
        if (entry.written)
            facts.push_back(fmt::format("will set {} = {}", cell,
                                        shown(*entry.written, machine.scalar_at(entry.address))));
    }
    return facts;
}

/// Takes its room off the bottom of `area`.
void draw_facts(Ui& ui, Rect& area, const std::vector<std::string>& facts) {
    const Face face = area.w < ui.px(260) ? Face::MonoSmall : Face::Mono;
    const float height = ui.line(face) + ui.px(3);
    const auto lay_out = [&](Point origin, bool draws) {
        Flow flow(origin, area.w, ui.px(4));
        for (const std::string& fact : facts) {
            const Rect chip = flow.place(ui.width(face, fact) + ui.px(10), height);
            if (!draws || chip.bottom() > origin.y + 3 * (height + ui.px(4))) continue;
            ui.fill(chip, ui.theme->raised, 4);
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

Button move_button(const Stage& stage, vm::Move move, const std::string& id) {
    const vm::View view = stage.run().view();
    std::string label = game::move_label(view, move);
    if (stage.hides_values && move.kind == vm::MoveKind::Flush)
        label = label.substr(0, label.find('=')) + "= ?";
    return {.id = id,
            .label = std::move(label),
            .action = [&play = stage.play, move] { play.make(move); },
            .style = Button::Style::Selected,
            .enabled = !stage.play.is_over() && stage.run().is_legal(move),
            .tip = game::move_help(view, move) +
                   (index_of(move.thread) < 9
                        ? fmt::format("\n\nKey: **Ctrl+{}**", index_of(move.thread) + 1)
                        : ""),
            .takes_quick_clicks = move.kind == vm::MoveKind::Flush};
}

void draw_other_moves(Ui& ui, Rect& area, const Stage& stage, ThreadId thread) {
    const std::string suffix = std::to_string(index_of(thread));
    std::vector<Button> buttons;
    for (const vm::Move move : stage.play.other_moves(thread)) {
        if (move.kind != vm::MoveKind::Flush && !stage.presenting)
            buttons.push_back(move_button(stage, move, "other." + suffix));
    }
    if (!buttons.empty()) draw_button(ui, area.cut_bottom(ui.px(26), ui.px(5)), buttons.front());
    if (stage.machine().options().memory == vm::MemoryModel::Sc) return;

    buttons.clear();
    for (std::size_t entry = 0; entry < vm::memory::buffered(stage.run().view(), thread); ++entry) {
        buttons.push_back(
            move_button(stage, {thread, vm::MoveKind::Flush, static_cast<std::uint8_t>(entry)},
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

void draw_controls(Ui& ui, Rect bar, const Stage& stage, ThreadId thread) {
    const std::string suffix = std::to_string(index_of(thread));
    const bool can_move = !stage.play.main_moves(thread).empty();
    const bool expanded = stage.play.is_expanded(thread);
    const bool fires =
        stage.machine().handlers().contains(thread) && stage.run().view().finished(thread);
    const Shortcut digit = digit_for(index_of(thread));
    const Colour colour = ui.theme->thread(thread);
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
                     .colour = colour});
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
         .colour = colour});
}

}  // namespace

void draw_thread_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread) {
    const std::optional<game::Wait> wait = game::wait_of(stage.run(), thread);
    ui.card(box);
    ui.anchor("thread." + std::to_string(index_of(thread)), box);
    ui.fill({box.x + ui.px(8), box.y, box.w - ui.px(16), ui.px(3)}, ui.theme->thread(thread), 2);
    Rect area = box.inset(ui.px(8));
    // In a short column every row counts, so all around the code is drawn tighter.
    const bool is_short = box.h < ui.px(260);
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
    draw_facts(ui, area, private_facts(stage, thread));
    draw_thread_code(ui, area.inset(-ui.px(5), 0), stage, thread);
}

}  // namespace interleave::ui
