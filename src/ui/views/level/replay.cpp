#include "ui/views/level/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "game/picture/private_facts.hpp"
#include "game/play/auto_scheduler.hpp"
#include "ui/kit/icons.hpp"
#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

constexpr std::size_t kStepsOfASample = 48;
constexpr float kNarrowestActor = 150;

game::PlayerRun run_to_show(game::Attempt& attempt) {
    if (attempt.victory()->switches) return attempt.play();
    game::PlayerRun shown(attempt.machine_in_hand(), attempt.play().goal());
    vm::Schedule schedule;
    if (attempt.collected().empty()) {
        game::PlayerRun sample = shown;
        game::AutoScheduler scheduler(1);
        while (sample.run().cursor() < kStepsOfASample && !sample.is_over()) {
            sample.make(*scheduler.pick(sample, game::AutoScheduler::Policy::Random));
            // The proof may allow some kind of failure, which is not what is on show here.
            if (sample.standing().finding) break;
            schedule = sample.run().schedule();
        }
    } else {
        schedule = attempt.collected().begin()->second;
    }
    shown.queue_up(schedule);
    shown.go_to(schedule.size());
    return shown;
}

/// A thread in little: who it is, where it stands, and what it holds.
void draw_actor(Ui& ui, Rect box, const Stage& stage, ThreadId thread) {
    const vm::View view = stage.run().view();
    const Colour colour = ui.colour_of(thread);
    ui.card(box);
    if (stage.run().cursor() > 0 && stage.run().past().back().move.thread == thread)
        ui.outline(box, colour, 8, 2);
    Rect inner = box.inset(ui.px(7), ui.px(4));
    Rect top = inner.cut_top(ui.px(22));
    const Point face = top.cut_left(ui.px(20), ui.px(5)).centre();
    draw_face(ui, face, thread, ui.px(20));
    stage.landmarks.homes[thread] = {box, face, inner.centre()};
    const std::string& name = stage.machine().name_of(thread);
    const Status status =
        status_of(ui, stage, thread, game::wait_of(stage.run(), thread).has_value());
    if (ui.width(Face::SmallBold, name) + status_width(ui, status) < top.w)
        draw_status(ui, top, status);
    ui.label(top, Face::SmallBold, colour, name);
    const auto draw_line = [&](std::string text, Colour ink) {
        const Rect row = inner.cut_top(ui.px(17));
        if (row.h >= ui.px(15))
            ui.label(row, Face::MonoSmall, ink, ui.cut_to(Face::MonoSmall, std::move(text), row.w));
    };
    if (view.finished(thread)) return;
    draw_line(
        "\u25B6 " + lang::single_line(stage.code.source().text(
                        view.code(thread).statement_of(game::marked_op(stage.play, thread)).span)),
        ui.theme->text);
    std::vector<std::string> facts = game::private_facts(view, thread, false);
    // Registers come last, and matter most.
    std::ranges::reverse(facts);
    draw_line(fmt::format("{}", fmt::join(facts, "  ")), colour);
}

/// Takes its room off the top of `area`.
void draw_actors(Ui& ui, Rect& area, const Stage& stage) {
    const float gap = ui.px(6);
    const std::span<const ThreadId> threads = stage.picture.cast.on_timeline();
    const auto most_across =
        static_cast<std::size_t>(std::max(1.F, area.w / ui.px(kNarrowestActor)));
    const std::size_t rows = (threads.size() + most_across - 1) / most_across;
    const std::size_t across = (threads.size() + rows - 1) / rows;
    const float height = ui.px(rows == 1 ? 64 : (rows == 2 ? 47 : 30));
    const Rect all = area.cut_top(std::min(real(rows) * (height + gap), area.h / 2));
    Flow flow(all.min(), all.w + 1, gap);
    for (const ThreadId thread : threads) {
        const Rect box = flow.place(std::floor((all.w + gap) / real(across) - gap), height);
        if (box.bottom() <= all.bottom() &&
            stage.picture.cast.life_of(thread) != game::Life::Unborn)
            draw_actor(ui, box, stage, thread);
    }
}

}  // namespace

Replay::Replay(game::Attempt& attempt)
    : level_(*attempt.level()), play_(run_to_show(attempt)), end_(play_.run()) {
    play_.forget_future();
    const game::Failure* failure = play_.failure();
    if (failure == nullptr) return;
    playback_.dwells_on = failure->guilty;
    if (failure->standing.loop && is_cycle(*failure->standing.finding))
        playback_.loops_from = failure->standing.loop->start;
}

void Replay::begin(const Ui& ui) {
    play_.go_to(SIZE_MAX);
    if (ui.has_motion) playback_.start(play_);
}

void Replay::update(Ui& ui) {
    if (const std::optional<double> next = playback_.update(play_, ui.now)) ui.wake_by(*next);
}

void Replay::draw(Ui& ui, Rect area) {
    Stage stage = cache_.stage_for(ui, play_, level_);
    stage.is_replay = true;
    stage.playback = &playback_;
    const std::size_t cursor = play_.run().cursor();
    if (ui.pressed_or_held(Key::Left))
        ui.later([this, cursor] { play_.go_to(std::max<std::size_t>(cursor, 1) - 1); });
    if (ui.pressed_or_held(Key::Right)) ui.later([this, cursor] { play_.go_to(cursor + 1); });
    draw_timeline(ui, area.cut_bottom(timeline_height(ui, stage), ui.px(6)), stage);
    draw_actors(ui, area, stage);
    if (std::exchange(planned_area_, area) != area || !plan_) {
        WorldNeeds needs(stage);
        plan_ = plan_world(needs, area, ui.scale);
    }
    draw_world(ui, *plan_, stage);
}

}  // namespace interleave::ui
