#include "ui/panels/world/world_plan.hpp"

#include <algorithm>
#include <cmath>

#include "level/scene/scene.hpp"

namespace interleave::ui {
namespace {

constexpr float kSmallestUnit = 0.86F;
constexpr float kWorldMargin = 6;
/// Past this, memory still grows, but gives way to the scene.
constexpr float kLargeEnough = 1.45F;
/// Pixels to one of a scene's units: the fewest at which its labels can be read, and the most that
/// are worth taking from anything else.
constexpr float kSmallestScene = 2.5F;
constexpr float kLargestScene = 7;

/// Finds the largest unit at which everything fits.
WorldPlan fit_memory(WorldNeeds& needs, Rect box, float scale) {
    WorldPlan plan;
    plan.memory = box;
    const Rect room = box.inset(kWorldMargin * scale);
    const float pipes = needs.pipes > 0 ? units::kPipeHeight : 0;
    const auto overflow = [&](float unit) {
        plan.extent = arrange(needs.exhibits, room.w / unit);
        const float width = std::max(plan.extent.x, units::kPipeWidth * real(needs.pipes));
        return std::max({0.F, 1 - room.w / (width * unit + 0.01F),
                         1 - room.h / ((plan.extent.y + pipes) * unit + 0.01F)});
    };
    float low = kSmallestUnit * scale;
    float high = needs.largest_unit * scale;
    for (int halving = 0; halving < 7; ++halving)
        (overflow((low + high) / 2) > 0 ? high : low) = (low + high) / 2;
    const float hidden = overflow(low);
    plan.unit = low;
    plan.pipes_height = std::round(pipes * low);
    if (!needs.exhibits.empty())
        plan.score = 0.3F * std::log(low / scale) +
                     0.7F * std::log(std::min(low / scale, kLargeEnough)) -
                     (hidden > 0 ? 1.8F + 5 * hidden : 0);
    return plan;
}

}  // namespace

WorldNeeds::WorldNeeds(const vm::Machine& machine, bool scene, bool presenting)
    : exhibits(exhibits_of(machine)),
      pipes(machine.memory().delays_stores() ? machine.thread_count() : 0),
      has_scene(scene),
      largest_unit(presenting ? 3.F : 2.4F) {}

WorldPlan plan_world(WorldNeeds& needs, Rect area, float scale) {
    const float gap = std::round(8 * scale);
    WorldPlan best = fit_memory(needs, area, scale);
    if (needs.has_scene) best.score -= 1.2F;
    const auto consider = [&](Rect scene, Rect rest) {
        const float unit =
            std::min(scene.w / level::kSceneWidth, scene.h / level::kSceneHeight) / scale;
        if (unit < kSmallestScene) return;
        WorldPlan plan = fit_memory(needs, rest, scale);
        plan.scene = scene;
        plan.score += 1.3F * std::log(std::min(unit, kLargestScene) / 3);
        if (plan.score > best.score) best = plan;
    };
    if (needs.has_scene && needs.exhibits.empty()) consider(area, {});
    for (const float share : {0.28F, 0.34F, 0.4F, 0.46F, 0.52F, 0.58F, 0.66F}) {
        if (!needs.has_scene || needs.exhibits.empty()) break;
        Rect rest = area;
        const Rect top = rest.cut_top(std::round(std::min(area.h * share, area.w * 0.62F)), gap);
        consider(top, rest);
        rest = area;
        const Rect left = rest.cut_left(std::round(std::min(area.w * share, area.h * 2.4F)), gap);
        consider(left, rest);
    }
    best.extent = arrange(needs.exhibits, best.memory.inset(kWorldMargin * scale).w / best.unit);
    best.exhibits = needs.exhibits;
    return best;
}

}  // namespace interleave::ui
