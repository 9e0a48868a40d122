// The run so far: numbered steps, grouped by statement, in a lane for each thread.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

using Action = game::Tour::Action;
using game::StepGroup;

constexpr float kRuler = 16;
constexpr float kBlock = 19;
/// Only one block is ever at one step, so with more threads than this the lanes overlap.
constexpr std::size_t kWholeLanes = 3;
constexpr float kOverview = 8;
constexpr float kStepWidth = 23;
constexpr float kWidestLabel = 190;

std::string step_sentence(const Stage& stage, const game::StepText& text) {
    return fmt::format(
        "{} {}{}", game::code_span(text.thread), game::code_span(text.action),
        text.effect.empty() || stage.hides_values ? "" : " \u2192 " + literal(text.effect));
}

/// Of a whole statement, if that is what one click has just run.
std::string latest_sentence(const Stage& stage) {
    const game::Run& run = stage.run();
    StepGroup group = stage.picture.past_groups.back();
    if (run.past().back().starts_action) group = {run.cursor() - 1};
    return step_sentence(stage, game::describe_statement(run, group));
}

void draw_history_controls(Ui& ui, Rect bar, const Stage& stage) {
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
    game::Playback& playback = *stage.playback;
    const bool is_at_end = run.cursor() == run.steps().size();
    const Button button{
        .id = "play",
        .label = playback.is_on() ? "Pause" : (is_at_end ? "\u25B6 Replay" : "\u25B6 Play"),
        .action = [&playback,
                   &play =
                       stage.play] { playback.is_on() ? playback.pause() : playback.start(play); },
        .key = Key::Space,
        .style = playback.is_on() ? Button::Style::Selected : Button::Style::Plain,
        .enabled = !run.steps().empty(),
        .tip = "Takes the steps on the timeline, one after another.",
        .takes_quick_clicks = true};
    const Rect place = bar.cut_left(ui.px(84), ui.px(12));
    draw_button(ui, Rect::around(place.centre(), place.w, std::min(place.h, ui.px(kButtonHeight))),
                button);
}

void draw_note(Ui& ui, Rect bar, const Stage& stage) {
    const game::Run& run = stage.run();
    if (stage.presenting && run.cursor() == 0) return;
    const game::Standing& standing = stage.play.standing();
    std::string note =
        run.cursor() > 0 ? latest_sentence(stage) : "Your steps appear here. Click one to go back.";
    TextStyle style{true, ui.theme->muted};
    if (standing.loop && !standing.finding && stage.play.goal().has_cycles()) {
        note = standing.explanation.front();
        style.colour = ui.theme->warning;
    }
    const float height = markdown_size(ui, note, bar.w, style).y;
    ImGui::PushClipRect(bar.min(), bar.max(), true);
    draw_markdown(ui, note, {bar.x, bar.y + std::max(0.F, (bar.h - height) / 2), bar.w, 0}, style);
    ImGui::PopClipRect();
    if (height > bar.h) ui.tip(bar, [&] { return note; });
}

class Track {
public:
    Track(Ui& ui, Rect box, const Stage& stage)
        : ui_(ui),
          stage_(stage),
          run_(stage.run()),
          failure_(stage.hides_values ? nullptr : stage.play.failure()),
          // The room is not to see what comes next.
          total_(stage.presenting ? run_.cursor() : run_.steps().size()),
          threads_(stage.presenting ? stage.picture.cast.present()
                                    : stage.picture.cast.on_timeline()),
          groups_(stage.presenting ? stage.picture.past_groups : stage.picture.groups),
          lanes_(box) {
        ruler_ = lanes_.cut_top(ui.px(kRuler));
        overview_ = lanes_.cut_bottom(ui.px(kOverview));
        overview_.cut_top(ui.px(3));
        draw_names();
    }

    void draw() {
        const std::size_t first = first_in_view();
        std::size_t end = first;
        ImGui::PushClipRect({lanes_.x - ui_.px(2), ruler_.y}, overview_.max(), true);
        edges_ = {lanes_.x};
        first_step_ = first < groups_.size() ? groups_[first].first : 0;
        for (; end < groups_.size() && edges_.back() < lanes_.right(); ++end)
            draw_group(groups_[end]);
        draw_loop();
        if (const std::optional<float> x = edge_before(run_.cursor())) {
            const float shown =
                stage_.motion.glide({Motion::Key::Kind::Marker, UINT64_MAX}, {*x, 0}).x;
            ui_.fill({shown - 1, lanes_.y - ui_.px(2), ui_.px(2), lanes_.h + ui_.px(4)},
                     ui_.theme->text);
        }
        ImGui::PopClipRect();
        if (first > 0 || edges_.back() > lanes_.right() || end < groups_.size()) draw_overview();
    }

private:
    [[nodiscard]] float lane_top(ThreadId thread) const {
        const float spread =
            threads_.size() > 1
                ? std::min(ui_.px(kBlock), (lanes_.h - ui_.px(kBlock)) / real(threads_.size() - 1))
                : 0;
        return std::round(lanes_.y + real(ui_.seat_of(thread)) * spread);
    }
    [[nodiscard]] bool has_names() const {
        return stage_.picture.cast.awaited().size() <= kWholeLanes && lanes_.w > ui_.px(420);
    }
    [[nodiscard]] bool is_guilty(std::size_t index) const {
        return failure_ != nullptr && failure_->guilty.contains(index + 1);
    }
    [[nodiscard]] std::optional<float> edge_before(std::size_t step) const {
        return step >= first_step_ && step - first_step_ < edges_.size()
                   ? std::optional(edges_[step - first_step_])
                   : std::nullopt;
    }
    void go_to(std::size_t position) {
        ui_.later([&play = stage_.play, position] { play.go_to(position); });
    }

    void draw_names() {
        is_named_ = has_names();
        float width = ui_.width(Face::Small, "step");
        for (const ThreadId thread : threads_) {
            if (is_named_)
                width = std::max(
                    width, std::min(ui_.px(110),
                                    ui_.width(Face::SmallBold, stage_.machine().name_of(thread)) +
                                        ui_.px(22)));
        }
        const Rect names = lanes_.cut_left(width, ui_.px(8));
        overview_.cut_left(width, ui_.px(8));
        ui_.label(ruler_.cut_left(width), Face::Small, ui_.theme->muted, "step", Align::Right);
        if (touch_area(ui_, "timeline.start", names).clicked) go_to(0);
        for (const ThreadId thread : threads_) {
            Rect name{names.x, lane_top(thread), names.w, ui_.px(kBlock)};
            ui_.stroke({lanes_.x, name.centre().y}, {lanes_.right(), name.centre().y},
                       faded(ui_.colour_of(thread), 0.2F));
            if (!is_named_) continue;
            draw_face(ui_, name.cut_left(ui_.px(17), ui_.px(4)).centre(), thread, ui_.px(16));
            ui_.label(name, Face::SmallBold, ui_.colour_of(thread),
                      stage_.machine().name_of(thread));
        }
    }

    [[nodiscard]] float width_of(const StepGroup& group, const std::string& label) const {
        const float text = std::min(ui_.width(Face::MonoSmall, label), ui_.px(kWidestLabel)) +
                           ui_.px(is_named_ ? 14 : 31);
        const float step = std::max(
            ui_.px(kStepWidth),
            ui_.width(Face::SmallBold, std::to_string(group.first + group.count)) + ui_.px(8));
        return std::max(text, std::min(step * real(group.count), ui_.px(kWidestLabel + 50)));
    }

    /// It follows the cursor, until the wheel moves it.
    std::size_t first_in_view() {
        if (groups_.empty()) return 0;
        // The earliest group from which `last` is still within a share of the width.
        const auto reaching = [&](std::size_t last, float share) {
            float room =
                lanes_.w * share - width_of(groups_[last], game::group_label(run_, groups_[last]));
            while (last > 0 && (room -= width_of(groups_[last - 1],
                                                 game::group_label(run_, groups_[last - 1]))) >= 0)
                --last;
            return static_cast<int>(last);
        };
        ImGuiStorage& storage = *ImGui::GetStateStorage();
        const ImGuiID first_key = ImGui::GetID("timeline.first");
        const ImGuiID version_key = ImGui::GetID("timeline.version");
        const int version = static_cast<int>(
            (stage_.play.version() * 8191 + static_cast<std::uint64_t>(lanes_.w)) % INT32_MAX);
        int first = storage.GetInt(first_key);
        if (storage.GetInt(version_key) != version) {
            const auto after =
                std::ranges::lower_bound(groups_, run_.cursor(), {}, &StepGroup::first);
            const auto current =
                static_cast<std::size_t>(std::max<std::ptrdiff_t>(after - groups_.begin() - 1, 0));
            first = std::clamp(first, reaching(current, 0.85F), reaching(current, 0.3F));
        }
        if (Ui::hovers({lanes_.x, ruler_.y, lanes_.w, overview_.bottom() - ruler_.y}))
            first -= static_cast<int>((ImGui::GetIO().MouseWheel + ImGui::GetIO().MouseWheelH) * 2);
        first = std::clamp(first, 0, reaching(groups_.size() - 1, 0.92F));
        storage.SetInt(first_key, first);
        storage.SetInt(version_key, version);
        return static_cast<std::size_t>(first);
    }

    void draw_step(std::size_t index, Rect column, bool is_first) {
        const Touch touch = touch_area(ui_, "timeline." + std::to_string(index), column);
        if (touch.hovered) {
            ui_.fill(column, faded(ui_.theme->text, 0.1F), 3);
            ui_.tooltip = fmt::format("Step {}: ", index + 1) +
                          step_sentence(stage_, game::describe_step(run_, index)) +
                          "\n\nClick to go to just after it.";
        }
        if (touch.clicked) go_to(index + 1);
        const std::string number = std::to_string(index + 1);
        const Rect tag =
            Rect::around({column.centre().x, ruler_.centre().y - 1},
                         ui_.width(Face::SmallBold, number) + ui_.px(8), ruler_.h - ui_.px(2));

        if (is_guilty(index)) {
            ui_.fill({column.x + 1, tag.y, column.w - 2, lanes_.bottom() - tag.y},
                     faded(ui_.theme->bad, 0.16F), 4);
            ui_.fill(tag, ui_.theme->bad, 7);
            ui_.label(tag, Face::SmallBold, ui_.theme->on_accent, number, Align::Centre);
        } else if (tag.w <= column.w + ui_.px(3) || is_first) {
            ui_.label(tag, Face::SmallBold,
                      index + 1 == run_.cursor() ? ui_.theme->text : faded(ui_.theme->muted, 0.85F),
                      number, Align::Centre);
        }
    }

    void draw_group(const StepGroup& group) {
        const ThreadId thread = run_.steps()[group.first].move.thread;
        const std::string label = game::group_label(run_, group);
        const Rect whole{edges_.back(), lane_top(thread), width_of(group, label), ui_.px(kBlock)};
        Rect block = whole.inset(1);
        const Colour colour = ui_.colour_of(thread);
        const bool is_past = group.first + group.count <= run_.cursor();
        ui_.fill(block, is_past ? colour : mixed(ui_.theme->panel, colour, 0.14F), 4);
        if (!is_past) ui_.outline(block, faded(colour, 0.7F), 4);
        for (std::size_t i = 0; i < group.count; ++i) {
            const float left = edges_.back();
            edges_.push_back(std::round(whole.x + whole.w * real(i + 1) / real(group.count)));
            draw_step(group.first + i,
                      {left, ruler_.y, edges_.back() - left, lanes_.bottom() - ruler_.y}, i == 0);
        }
        const Colour ink = is_past ? ui_.theme->on_thread : colour;
        if (!is_named_) draw_face(ui_, block.cut_left(ui_.px(19)).centre(), thread, ui_.px(16));
        ui_.label(block, Face::MonoSmall, ink,
                  ui_.cut_to(Face::MonoSmall, label, block.w - ui_.px(4)), Align::Centre);
    }

    void draw_loop() {
        const bool is_failures = failure_ != nullptr && failure_->standing.loop;
        const std::optional<game::Loop>& loop =
            is_failures ? failure_->standing.loop : stage_.play.standing().loop;
        const std::size_t end = is_failures ? failure_->position : run_.cursor();
        if (!loop || end <= first_step_ || (loop->start > first_step_ && !edge_before(loop->start)))
            return;
        const float left = edge_before(loop->start).value_or(lanes_.x - ui_.px(10));
        const Rect span{left, lanes_.y - ui_.px(1),
                        edge_before(end).value_or(lanes_.right() + ui_.px(10)) - left,
                        lanes_.h + ui_.px(3)};
        const Colour colour = loop->finding ? ui_.theme->bad : ui_.theme->warning;
        ui_.outline(span, colour, 5, 2);
        ui_.anchor("timeline.loop", span);
        if (span.right() + ui_.px(56) < lanes_.right() && end == total_)
            ui_.label({span.right() + ui_.px(6), span.y, ui_.px(50), span.h}, Face::SmallBold,
                      colour, "\u21BA loop");
    }

    /// The whole run in a thin strip, when the lanes cannot hold it.
    void draw_overview() {
        const auto x_of = [&](std::size_t step) {
            return std::round(overview_.x + overview_.w * real(step) / real(total_));
        };
        const std::size_t stride =
            total_ / static_cast<std::size_t>(std::max(1.F, overview_.w / 2)) + 1;
        for (std::size_t step = 0; step < total_; step += stride) {
            const bool is_in_view = step >= first_step_ && step + 1 < first_step_ + edges_.size();
            ui_.fill({x_of(step), overview_.y, x_of(std::min(step + stride, total_)) - x_of(step),
                      overview_.h},
                     faded(ui_.colour_of(run_.steps()[step].move.thread), is_in_view ? 1 : 0.35F));
        }
        for (const std::size_t step :
             failure_ != nullptr ? failure_->guilty : std::set<std::size_t>()) {
            if (step <= total_)
                ui_.disc({(x_of(step - 1) + x_of(step)) / 2, overview_.centre().y}, ui_.px(4),
                         ui_.theme->bad);
        }
        const Touch touch = touch_area(ui_, "timeline.overview", overview_.inset(0, -ui_.px(2)));
        if (touch.hovered) ui_.tooltip = fmt::format("All {} steps. Click to go to one.", total_);
        if (touch.clicked)
            go_to(static_cast<std::size_t>(std::max(
                      0.F, (ImGui::GetMousePos().x - overview_.x) / overview_.w * real(total_))) +
                  1);
    }

    Ui& ui_;
    const Stage& stage_;
    const game::Run& run_;
    const game::Failure* failure_;
    std::size_t total_;
    std::span<const ThreadId> threads_;
    const std::vector<StepGroup>& groups_;
    Rect lanes_;
    Rect ruler_;
    Rect overview_;
    bool is_named_ = false;
    /// Where each step in view begins, from `first_step_` on, and then where the last ends.
    std::vector<float> edges_;
    std::size_t first_step_ = 0;
};

}  // namespace

float timeline_height(const Ui& ui, const Stage& stage) {
    const std::size_t lanes =
        stage.presenting ? std::min(stage.picture.cast.awaited().size(), kWholeLanes) : kWholeLanes;
    return ui.px(kRuler + kOverview + 6) + ui.px(kBlock) * real(lanes);
}

void draw_timeline(Ui& ui, Rect box, const Stage& stage) {
    ui.card(box);
    ui.anchor("timeline", box);
    Rect area = box.inset(ui.px(8), ui.px(3));
    // Beside the lanes, as the scene needs the height.
    Rect header = area.cut_left(std::min(ui.px(336), area.w * 0.6F), ui.px(8));
    if (!stage.presenting) draw_history_controls(ui, header.cut_top(ui.px(34)), stage);
    draw_note(ui, header, stage);
    Track(ui, area, stage).draw();
}

}  // namespace interleave::ui
