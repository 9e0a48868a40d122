#include "ui/views/level/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "game/play/auto_scheduler.hpp"
#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/markdown.hpp"

namespace interleave::ui {
namespace {

constexpr std::size_t kStepsOfASample = 48;

/// A failure is left in sight this long, before the run that led to it is played again.
constexpr double kSecondsAtTheDisaster = 4;

game::PlayerRun played(const vm::Machine& machine, vm::FindingSet goal,
                       const vm::Schedule& schedule) {
    game::PlayerRun play(machine, goal);
    play.queue_up(schedule);
    play.go_to(schedule.size());
    return play;
}

game::PlayerRun run_to_show(game::Attempt& attempt) {
    if (attempt.victory()->switches) return attempt.play();
    const vm::Machine& machine = attempt.machine_in_hand();
    const vm::FindingSet goal = attempt.play().goal();
    if (!attempt.collected().empty())
        return played(machine, goal, attempt.collected().begin()->second);
    game::PlayerRun sample(machine, goal);
    game::AutoScheduler scheduler(1);
    vm::Schedule schedule;
    while (sample.run().cursor() < kStepsOfASample && !sample.is_over()) {
        const vm::Move move = *scheduler.pick(sample, game::AutoScheduler::Policy::Random);
        const bool is_only_way = sample.main_moves(move.thread) == std::vector{move};
        is_only_way ? sample.step(move.thread) : sample.make(move);
        // The proof may allow some kind of failure, which is not what is on show here.
        if (sample.standing().finding) break;
        schedule = sample.run().schedule();
    }
    return played(machine, goal, schedule);
}

}  // namespace

Replay::Replay(game::Attempt& attempt) : Replay(*attempt.level(), run_to_show(attempt)) {}

Replay::Replay(const level::Level& level, const vm::Machine& machine, vm::FindingSet goal,
               const vm::Schedule& schedule)
    : Replay(level, played(machine, goal, schedule)) {}

Replay::Replay(const level::Level& level, game::PlayerRun play)
    : level_(level), play_(std::move(play)), end_(play_.run()), story_(end_) {
    play_.forget_future();
    const game::Failure* failure = play_.failure();
    if (failure == nullptr) return;
    playback_.dwells_on = failure->guilty;
    for (const std::size_t step : failure->guilty) guilty_lines_.insert(story_.line_of(step));
    if (failure->standing.loop && is_cycle(*failure->standing.finding))
        playback_.loops_from = failure->standing.loop->start;
}

void Replay::begin(const Ui& ui) {
    play_.go_to(SIZE_MAX);
    if (ui.has_motion)
        starts_at_ = ui.now + (play_.failure() != nullptr ? kSecondsAtTheDisaster : 0);
}

void Replay::update(Ui& ui) {
    if (starts_at_ && ui.now < *starts_at_ && !playback_.is_on()) return ui.wake_by(*starts_at_);
    if (std::exchange(starts_at_, std::nullopt) && !playback_.is_on()) playback_.start(play_);
    if (const std::optional<double> next = playback_.update(play_, ui.now)) ui.wake_by(*next);
}

void Replay::go_to_line(std::size_t line) {
    starts_at_.reset();
    line = std::min(line, story_.lines().size());
    play_.go_to(line == 0 ? 0 : story_.lines()[line - 1].end);
}

std::size_t Replay::current_line() const {
    return play_.run().cursor() == 0 ? 0 : story_.line_of(play_.run().cursor());
}

Stage Replay::stage(Ui& ui) {
    const std::size_t line = current_line();
    if (ui.pressed_or_held(Key::Left))
        ui.later([this, line] { go_to_line(std::max<std::size_t>(line, 1) - 1); });
    if (ui.pressed_or_held(Key::Right)) ui.later([this, line] { go_to_line(line + 1); });
    Stage stage = cache_.stage_for(ui, play_, level_);
    stage.is_replay = true;
    stage.playback = &playback_;
    return stage;
}

void Replay::draw_scene(Ui& ui, Rect area, const Stage& stage) {
    // After a proof, what the player has added is shown too, which the scene knows nothing of.
    if (stage.scene != nullptr && (play_.failure() != nullptr || area.w < ui.px(800)))
        return ui::draw_scene(ui, area, stage);
    if (std::exchange(planned_area_, area) != area || !plan_) {
        WorldNeeds needs(stage);
        plan_ = plan_world(needs, area, ui.scale);
    }
    draw_world(ui, *plan_, stage);
}

std::string Replay::line_text(std::size_t line) const {
    const game::RunStory::Line& told = story_.lines()[line - 1];
    return fmt::format("{} {}{}", game::thread_name(play_.machine(), told.thread),
                       game::code_span(told.action),
                       told.effect.empty() ? "" : " \u2192 " + literal(told.effect));
}

void Replay::draw_play_button(Ui& ui, Rect& bar) {
    const bool is_at_end = play_.run().cursor() == end_.cursor();
    draw_button(
        ui, Rect::around(bar.cut_right(ui.px(90), ui.px(10)).centre(), ui.px(90), ui.px(26)),
        {.id = "replay.play",
         .label = playback_.is_on() ? "Pause" : (is_at_end ? "\u25B6 Replay" : "\u25B6 Play"),
         .action = [this] { playback_.is_on() ? playback_.pause() : playback_.start(play_); },
         .key = Key::Space,
         .style = Button::Style::Quiet,
         .enabled = end_.cursor() > 0,
         .tip = "\u2190 and \u2192 take a step at a time.",
         .takes_quick_clicks = true});
}

void Replay::draw_caption(Ui& ui, Rect bar) {
    draw_play_button(ui, bar);
    const std::size_t line = current_line();
    if (line == 0) return;
    const game::Failure* failure = play_.failure();
    if (failure != nullptr && failure->position == play_.run().cursor() && !playback_.is_on()) {
        ui.label(bar, Face::Heading, ui.theme->bad, failure->standing.title);
        return;
    }
    const game::RunStory::Line& told = story_.lines()[line - 1];
    draw_face(ui, bar.cut_left(ui.px(22), ui.px(6)).centre(), told.thread, ui.px(22));
    bar.cut_left(
        ui.label(bar, Face::Bold, ui.colour_of(told.thread), play_.machine().name_of(told.thread)) +
        ui.px(10));
    ui.label(bar, Face::Mono, ui.theme->text, told.action);
}

void Replay::draw_story(Ui& ui, Rect area) {
    ui.card(area);
    area = area.inset(ui.px(8), ui.px(4));
    Rect bar = area.cut_top(ui.px(30));
    draw_play_button(ui, bar);
    ui::draw_caption(ui, bar, "The run, step by step");
    Scroll scroll(ui, "result.story", area);
    const float number_width = ui.px(34);
    const float text_width = scroll.width - number_width - ui.px(30);
    const std::size_t count = story_.lines().size();
    if (const Point now{text_width, ui.scale}; std::exchange(measured_at_, now) != now) {
        heights_.clear();
        for (std::size_t line = 1; line <= count; ++line)
            heights_.push_back(markdown_size(ui, line_text(line), text_width).y + ui.px(5));
    }
    for (std::size_t line = 1; line <= count; ++line) {
        if (playback_.loops_from && line == story_.line_of(*playback_.loops_from + 1)) {
            const Rect rule = scroll.take(ui.px(22), ui.px(2));
            ui.anchor("story.loop", rule);
            ui.fill(rule, faded(ui.theme->warning, 0.16F), 4);
            ui.label(rule, Face::SmallBold, ui.theme->warning,
                     "From here, round and round for ever", Align::Centre);
        }
        const Rect row = scroll.take(heights_[line - 1]);
        if (line == std::max<std::size_t>(current_line(), 1)) scroll.reveal(row, line);
        if (!Ui::is_visible(row)) continue;
        const ThreadId thread = story_.lines()[line - 1].thread;
        const Touch touch = touch_area(ui, fmt::format("story.{}", line), row);
        if (touch.clicked) ui.later([this, line] { go_to_line(line); });
        if (line == current_line() || touch.hovered)
            ui.fill(row, faded(ui.colour_of(thread), touch.hovered ? 0.1F : 0.2F), 4);
        Rect inner = row.inset(0, ui.px(2));
        const auto first_row = [&](float width) {
            return inner.cut_left(width, ui.px(4)).cut_top(ui.px(21));
        };
        const Rect number = first_row(number_width);
        const bool is_guilty = guilty_lines_.contains(line);
        if (is_guilty) ui.fill(number.inset(ui.px(2), ui.px(2)), ui.theme->bad, 9);
        ui.label(number, Face::SmallBold, is_guilty ? readable_on(ui.theme->bad) : ui.theme->muted,
                 std::to_string(line), Align::Centre);
        draw_face(ui, first_row(ui.px(22)).centre(), thread, ui.px(19));
        draw_markdown(ui, line_text(line), {inner.x, inner.y, text_width, inner.h});
    }
}

}  // namespace interleave::ui
