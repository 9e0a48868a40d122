#include "ui/panels/stage.hpp"

#include <algorithm>
#include <utility>

#include "game/picture/calls.hpp"
#include "ui/art/character.hpp"

namespace interleave::ui {

void StageCache::follow(const Ui& ui, const game::PlayerRun& play) {
    const lang::Program& program = play.machine().program();
    const bool is_new_program = !machine_ || &machine_->program() != &program;
    if (is_new_program) {
        machine_ = play.machine();
        code_.emplace(program.source.text(), program.dialect);
        expected_threads_ = game::expected_threads(play.machine());
        sections_.clear();
        for (const lang::Thread& thread : program.threads) {
            for (lang::Span& section : sections_.emplace_back(game::functions_of(thread.code)))
                section = code_->with_comments(section);
        }
        plan_.reset();
        motion_ = {};
    }
    spotlight_.follow(play);
    const std::size_t from = std::exchange(cursor_, play.run().cursor());
    transfers_ = game::transfers_since(play.run(), from);
    // A value that goes there and back needs a little longer.
    const bool goes_both_ways = std::ranges::any_of(transfers_, &game::Transfer::goes_to_thread) &&
                                !std::ranges::all_of(transfers_, &game::Transfer::goes_to_thread);
    motion_.beat(ui, Motion::kSeconds * (goes_both_ways ? 1.5 : 1));
}

Stage StageCache::stage_for(Ui& ui, game::PlayerRun& play, const level::Level& level,
                            bool hides_values) {
    const level::Scene* scene = level.scene ? &*level.scene : nullptr;
    const bool has_moved = std::exchange(version_, play.version()) != play.version();
    std::vector<game::PropPicture> former;
    if (has_moved) {
        if (picture_) former = std::move(picture_->props);
        follow(ui, play);
        picture_.emplace(play.run(), expected_threads_);
    }
    if ((std::exchange(hides_values_, hides_values) != hides_values || has_moved) &&
        scene != nullptr)
        picture_->props = game::picture_scene(*scene, play, hides_values);
    if (has_moved && game::anyone_walks(former, picture_->props)) motion_.beat(ui, kWalkSeconds);
    motion_.begin_pass(ui);
    landmarks_ = {};
    ui.program = &play.machine().program();
    ui.seats = picture_->cast.seats();
    ui.faces = roles_in(play.machine(), scene);
    return {play,    *code_,     sections_,  *picture_, spotlight_,
            motion_, landmarks_, transfers_, scene,     hides_values};
}

const BoardPlan& StageCache::plan_for(const Ui& ui, const Stage& stage, const BoardRoom& room) {
    const std::size_t threads = stage.picture.cast.awaited().size();
    if (!plan_ || planned_room_ != room || planned_scale_ != ui.scale ||
        planned_threads_ != threads)
        plan_ = plan_board(ui, stage, room);
    planned_threads_ = threads;
    planned_room_ = room;
    planned_scale_ = ui.scale;
    return *plan_;
}

void draw_board(Ui& ui, const BoardPlan& plan, const Stage& stage) {
    take_board_keys(ui, stage);
    ui.fonts.want_code_size(plan.code_size);
    draw_timeline(ui, plan.timeline, stage);
    if (plan.console) draw_console(ui, *plan.console, stage);
    draw_threads(ui, plan, stage);
    draw_world(ui, plan.world, stage);
}

}  // namespace interleave::ui
