// The run so far: a lane per thread, a cell per micro-step.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;
using lang::OpCode;

constexpr float kHeader = 38;
constexpr float kCell = 20;
/// In C, lanes share this height, and thin ones have narrow cells to show more of a long run.
constexpr float kLanesInC = 72;
constexpr float kNarrowCell = 7;

/// The room is not to see what comes next.
std::span<const ThreadId> lanes_of(const Stage& stage) {
    return stage.presenting ? stage.picture.cast.present() : stage.picture.cast.on_timeline();
}

float lane_height(Ui& ui, const Stage& stage) {
    const std::size_t lanes = lanes_of(stage).size();
    if (stage.plays_as_c())
        return ui.px(std::clamp(std::floor(kLanesInC / real(lanes)), 2.F, 18.F));
    return ui.px(lanes <= 3 ? 20 : std::max(4.F, std::min(17.F, 120.F / real(lanes))));
}

/// A cell's letter, when there is no room for its text.
std::string_view sign_of(const game::Step& step) {
    if (step.move.kind == vm::MoveKind::Flush) return "F";
    if (step.move.kind == vm::MoveKind::Pick) return "?";
    if (!step.printed.empty()) return "P";
    if (step.move.kind != vm::MoveKind::Run)
        return step.move.kind == vm::MoveKind::Stay ? "z" : "!";
    const OpCode code = step.op->code;
    if (is_atomic_update(code) || code == OpCode::AtomicBegin) return "A";
    if (reads_memory(code)) return "R";
    if (writes_memory(code)) return "W";
    if (uses_object(code) || code == OpCode::Sleep || code == OpCode::Wakeup) return "S";
    if (code == OpCode::Spawn || code == OpCode::Join) return "T";
    if (code == OpCode::Malloc || code == OpCode::Free) return "M";
    if (enters_section(code)) return "[";
    if (code == OpCode::LeaveSection) return "]";
    return code == OpCode::Branch || code == OpCode::AssertBegin ? "?" : "\u00B7";
}

std::string label_of(const Stage& stage, const game::Step& step) {
    constexpr auto kOtherMoves =
        std::to_array<std::string_view>({"", "stay", "time out", "wake", "flush", "fire"});
    if (step.move.kind != vm::MoveKind::Run && step.move.kind != vm::MoveKind::Pick)
        return std::string(kOtherMoves[index_of(step.move.kind)]);
    const lang::Program& program = stage.machine().program();
    return game::micro_op_text(program, program.thread(step.move.thread).code, *step.op);
}

std::string step_sentence(const Stage& stage, std::size_t index) {
    const game::StepText text = game::describe_step(stage.run(), index);
    return fmt::format(
        "Step {}: {} {}{}", index + 1, game::code_span(text.thread), game::code_span(text.action),
        text.effect.empty() || stage.hides_values ? "" : " \u2192 " + literal(text.effect));
}

/// Takes its room off the left of `bar`.
void draw_history_controls(Ui& ui, Rect& bar, const Stage& stage) {
    const game::Run& run = stage.run();
    button_at_left(ui, bar,
                   {.id = "undo",
                    .label = "\u21BA Undo",
                    .action = [act = stage.act] { act(Action::Undo, {}); },
                    .key = ctrl('z'),
                    .enabled = run.cursor() > 0});
    button_at_left(ui, bar,
                   {.id = "redo",
                    .label = "\u21BB Redo",
                    .action = [act = stage.act] { act(Action::Redo, {}); },
                    .key = ctrl('y'),
                    .enabled = run.cursor() < run.steps().size()});
    button_at_left(ui, bar,
                   {.id = "reset",
                    .label = "Reset",
                    .action = [&play = stage.play] { play.reset(); },
                    .key = 'r',
                    .enabled = run.cursor() > 0,
                    .tip = "Back to the start. Redo brings the run back."});
    bar.cut_left(ui.px(6));
}

void draw_note(Ui& ui, Rect bar, const Stage& stage) {
    const game::Run& run = stage.run();
    const game::Standing& standing = stage.play.standing();
    std::string note = run.cursor() > 0
                           ? step_sentence(stage, run.cursor() - 1)
                           : "Each step you take appears here. Click one to go back to it.";
    TextStyle style{true, ui.theme->muted};
    if (standing.loop && !standing.finding && stage.play.goal().has_cycles()) {
        note = standing.explanation.front();
        style.colour = ui.theme->warning;
    }
    if (stage.presenting && run.cursor() == 0) return;
    ImGui::PushClipRect(bar.min(), bar.max(), true);
    draw_markdown(
        ui, note,
        {bar.x, bar.y + std::max(0.F, (bar.h - markdown_size(ui, note, bar.w, style).y) / 2), bar.w,
         0},
        style);
    ImGui::PopClipRect();
    if (markdown_size(ui, note, bar.w, style).y > bar.h) ui.tip(bar, [&] { return note; });
}

/// The first step in view: it follows the cursor, until the wheel moves it.
std::size_t first_in_view(const Stage& stage, Rect track, std::size_t capacity) {
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID first_key = ImGui::GetID("timeline.first");
    const ImGuiID version_key = ImGui::GetID("timeline.version");
    const int cursor = static_cast<int>(stage.run().cursor());
    const int room = static_cast<int>(capacity);
    int first = storage.GetInt(first_key);
    const int version = static_cast<int>(stage.play.version() % INT32_MAX);
    if (storage.GetInt(version_key) != version)
        first =
            std::min(std::max(first, cursor - room * 4 / 5), cursor - std::min(room / 5, cursor));
    if (Ui::hovers(track))
        first -= static_cast<int>((ImGui::GetIO().MouseWheel + ImGui::GetIO().MouseWheelH) *
                                  real(room) / 4);
    first = std::clamp(first, 0, std::max(0, static_cast<int>(stage.run().steps().size()) - room));
    storage.SetInt(first_key, first);
    storage.SetInt(version_key, version);
    return static_cast<std::size_t>(first);
}

void draw_steps(Ui& ui, Rect track, const Stage& stage) {
    const game::Run& run = stage.run();
    // The room is not to see what comes next.
    const std::size_t total = stage.presenting ? run.cursor() : run.steps().size();
    const float lane = lane_height(ui, stage);
    const bool has_text = lane >= ui.px(13);
    const float least = ui.px(stage.plays_as_c() && !has_text ? kNarrowCell : kCell);
    // The latest steps are spelt out, as far back as there is room; the rest get a letter.
    std::map<std::size_t, std::string> labels;
    const auto width_of = [&](const std::string& label) {
        return ui.width(Face::MonoSmall, label) + ui.px(12);
    };
    float spare = track.w - least * real(total) - ui.px(60);
    for (std::size_t n = 0; n < total && has_text && spare > 0; ++n) {
        const std::size_t i = n < run.cursor() ? run.cursor() - 1 - n : n;
        std::string label = label_of(stage, run.steps()[i]);
        spare -= width_of(label) - least;
        if (spare > 0) labels[i] = std::move(label);
    }
    const auto capacity = static_cast<std::size_t>(std::max(1.F, track.w / least));
    const std::size_t first = first_in_view(stage, track, capacity);
    const std::optional<game::Loop>& loop = stage.play.standing().loop;

    float x = track.x;
    float cursor_x = first == run.cursor() ? x : -1;
    std::optional<float> loop_x;
    for (std::size_t i = first; i < std::min(total, first + capacity); ++i) {
        const game::Step& step = run.steps()[i];
        const Rect column{x, track.y, labels.contains(i) ? width_of(labels[i]) : least, track.h};
        if (loop && !loop_x && i >= loop->start) loop_x = x;
        x += column.w;
        if (i + 1 == run.cursor()) cursor_x = x;
        const Touch touch = touch_area(ui, "timeline." + std::to_string(i), column);
        if (touch.hovered) {
            ui.fill(column, ui.theme->hover, 3);
            ui.tooltip = step_sentence(stage, i) + "\n\nClick to go to just after it.";
        }
        if (touch.clicked) ui.later([&play = stage.play, i] { play.go_to(i + 1); });
        const Rect cell =
            Rect{column.x, track.y + real(ui.seat_of(step.move.thread)) * lane, column.w, lane}
                .inset(1, lane < 4 ? 0 : 1);
        const Colour colour = ui.colour_of(step.move.thread);
        const bool is_past = i < run.cursor();
        if (is_past) {
            ui.fill(cell, colour, least < ui.px(kCell) ? 1 : 4);
        } else {
            ui.outline(cell, faded(colour, 0.7F), 4);
        }
        if (!has_text) continue;
        ui.label(cell, labels.contains(i) ? Face::MonoSmall : Face::SmallBold,
                 is_past ? ui.theme->on_thread : colour,
                 labels.contains(i) ? std::string_view(labels[i]) : sign_of(step), Align::Centre);
    }
    if (loop_x && cursor_x > *loop_x) {
        const Rect span = Rect{*loop_x, track.y, cursor_x - *loop_x, track.h}.inset(0, -ui.px(3));
        const Colour colour = loop->finding ? ui.theme->bad : ui.theme->warning;
        ui.outline(span, colour, 5, 2);
        ui.anchor("timeline.loop", span);
        if (span.right() + ui.px(56) < track.right() && total == run.cursor())
            ui.label({span.right() + ui.px(6), span.y, ui.px(50), span.h}, Face::SmallBold, colour,
                     "\u21BA loop");
    }
    if (cursor_x >= 0)
        ui.fill({cursor_x - 1, track.y - ui.px(3), ui.px(2), track.h + ui.px(6)}, ui.theme->text);
}

}  // namespace

float timeline_height(Ui& ui, const Stage& stage) {
    // Its height must not change as threads come.
    if (stage.plays_as_c()) return ui.px(kLanesInC + 12);
    return ui.px(stage.presenting ? 40 : kHeader + 16) +
           lane_height(ui, stage) * real(lanes_of(stage).size());
}

void draw_timeline(Ui& ui, Rect box, const Stage& stage) {
    ui.card(box);
    ui.anchor("timeline", box);
    Rect area = box.inset(ui.px(8), ui.px(4));
    if (stage.plays_as_c()) {
        // Beside the lanes, since the columns and memory need the height.
        Rect header = area.cut_left(std::min(ui.px(300), area.w / 2), ui.px(8));
        if (!stage.presenting) {
            Rect bar = header.cut_top(ui.px(34));
            draw_history_controls(ui, bar, stage);
        }
        draw_note(ui, header, stage);
        area.y += std::round((area.h - lane_height(ui, stage) * real(lanes_of(stage).size())) / 2);
    } else {
        Rect bar = area.cut_top(ui.px(stage.presenting ? 24 : kHeader), ui.px(3));
        if (!stage.presenting) draw_history_controls(ui, bar, stage);
        draw_note(ui, bar, stage);
    }
    const float lane = lane_height(ui, stage);
    area.h = lane * real(lanes_of(stage).size());
    const Rect names = area.cut_left(ui.px(18), ui.px(6));
    for (const ThreadId thread : lanes_of(stage)) {
        const float y = std::round(area.y + (real(ui.seat_of(thread)) + 0.5F) * lane);
        if (lane >= ui.px(13)) ui.badge({names.centre().x, y}, thread, 15);
        ui.stroke({area.x, y}, {area.right(), y}, faded(ui.colour_of(thread), 0.25F));
    }
    if (touch_area(ui, "timeline.start", names).clicked)
        ui.later([&play = stage.play] { play.reset(); });
    draw_steps(ui, area, stage);
}

}  // namespace interleave::ui
