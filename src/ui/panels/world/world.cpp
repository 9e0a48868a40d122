// The top of the board: the scene, and shared memory with the threads that stand at it.

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/world/painter.hpp"

namespace interleave::ui {
namespace {

Motion::Key key_of(const Walker& walker) {
    return {Motion::Key::Kind::Walker, index_of(walker.thread), walker.place};
}

/// Each comes from the object that it has just left, or else from its own panel; and goes back
/// there.
void draw_walkers(Ui& ui, const std::vector<Walker>& walkers, const Stage& stage, float size) {
    Motion& motion = stage.motion;
    std::multimap<ThreadId, Point> left;
    for (const auto& entry : motion.before()) {
        const Motion::Key key = entry.first;
        if (motion.is_moving() && key.kind == Motion::Key::Kind::Walker &&
            std::ranges::none_of(walkers,
                                 [&](const Walker& walker) { return key_of(walker) == key; }))
            left.emplace(static_cast<ThreadId>(key.first), entry.second);
    }
    const auto home_of = [&](ThreadId thread) {
        const auto home = stage.landmarks.homes.find(thread);
        return home == stage.landmarks.homes.end() ? std::nullopt
                                                   : std::optional(home->second.face);
    };
    std::optional<OnTop> on_top;
    if (motion.is_moving()) on_top.emplace(ui);
    for (const Walker& walker : walkers) {
        std::optional<Point> origin = home_of(walker.thread);
        if (const auto former = left.find(walker.thread);
            former != left.end() && !motion.before().contains(key_of(walker)))
            origin = left.extract(former).mapped();
        draw_face(ui, motion.glide(key_of(walker), walker.at, origin), walker.thread, size);
        ui.tip(Rect::around(walker.at, size, size),
               [&] { return game::thread_name(stage.machine(), walker.thread); });
    }
    for (const auto& [thread, from] : left)
        draw_face(ui, between(from, home_of(thread).value_or(from), eased(motion.time())), thread,
                  size, 1 - motion.time() * motion.time());
}

void draw_memory(Ui& ui, Rect box, const WorldPlan& plan, const Stage& stage) {
    ui.card(box);
    ui.anchor(stage.id("memory"), box);
    const Point size = plan.extent * plan.unit;
    const float spare = std::floor((box.h - size.y) / 2);
    if (!plan.has_boxes && (spare > ui.px(24) || box.w - size.x > ui.px(250)))
        draw_caption(ui, Rect(box).cut_top(ui.px(26)).inset(ui.px(10), 0),
                     box.w > ui.px(150) ? "Shared memory" : "Memory");
    if (plan.has_boxes && stage.picture.memory.boxes.empty())
        ui.label(Rect(box).cut_bottom(ui.px(26)).inset(ui.px(10), 0), Face::Small, ui.theme->muted,
                 "Blocks of memory appear here.", Align::Right);
    Scroll scroll(ui, stage.id("memory"), box.inset(0, 1));
    scroll.follow_keys(shift(Key::Up), shift(Key::Down));
    Point origin{box.x + ui.px(6), scroll.y + ui.px(5)};
    if (plan.has_boxes) {
        add_boxes(ui, scroll, stage, size);
    } else {
        scroll.take(std::max(0.F, spare - 1));
        origin = {std::max(box.x, std::round(box.centre().x - size.x / 2)), scroll.take(size.y).y};
    }
    Painter painter(ui, stage, plan.unit);
    for (const Exhibit& exhibit : plan.exhibits) painter.draw(exhibit, origin);
    painter.draw_tags();
    draw_walkers(ui, painter.walkers(), stage, std::round(units::kFace * plan.unit));
}

}  // namespace

void draw_world(Ui& ui, const WorldPlan& plan, const Stage& stage) {
    if (plan.scene) draw_scene(ui, *plan.scene, stage);
    if (plan.memory) draw_memory(ui, *plan.memory, plan, stage);
    draw_flights(ui, stage, ui.px(stage.presenting ? 26 : 18));
}

}  // namespace interleave::ui
