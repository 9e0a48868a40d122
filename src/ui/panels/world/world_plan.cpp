#include "ui/panels/world/world_plan.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

constexpr float kSmallestUnit = 0.8F;
constexpr float kWorldMargin = 6;
/// Past this, memory still grows, but gives way to all else.
constexpr float kLargeEnough = 1;
/// Pixels to one of a scene's units: the fewest at which its labels can be read, and the most that
/// are worth taking from anything else.
constexpr float kSmallestScene = 2.5F;
constexpr float kLargestScene = 9;
/// What is kept for boxes and arrows.
constexpr Point kRoomForBoxes{340, 140};

/// Finds the largest unit at which everything fits.
WorldPlan fit_memory(const WorldNeeds& needs, std::span<Exhibit> exhibits, Rect box, float scale) {
    WorldPlan plan;
    if (exhibits.empty() && !needs.has_boxes) return plan;
    plan.memory = box;
    const Rect room = box.inset(kWorldMargin * scale);
    const Point boxes = needs.has_boxes ? kRoomForBoxes * scale : Point{};
    const auto overflow = [&](float unit) {
        const Point size = arrange(exhibits, room.w / unit) * unit;
        const Point all = size.x + boxes.x <= room.w
                              ? Point{size.x + boxes.x, std::max(size.y, boxes.y)}
                              : Point{std::max(size.x, boxes.x), size.y + boxes.y};
        return std::max(
            {0.F, 1 - (room.w + 0.01F) / (all.x + 0.01F), 1 - (room.h + 0.01F) / (all.y + 0.01F)});
    };
    float low = kSmallestUnit * scale;
    float high = needs.largest_unit * scale;
    for (int halving = 0; halving < 6; ++halving)
        (overflow((low + high) / 2) > 0 ? high : low) = (low + high) / 2;
    const float hidden = overflow(low);
    plan.unit = low;
    plan.score = 0.1F * std::log(low / scale) +
                 0.9F * std::log(std::min(low / scale, kLargeEnough)) -
                 (hidden > 0 ? (needs.has_boxes ? 0.2F : 1.2F) + 4 * hidden : 0);
    return plan;
}

}  // namespace

WorldNeeds::WorldNeeds(const Stage& stage)
    : exhibits(exhibits_of(stage.machine(), stage.scene)),
      all_exhibits(exhibits_of(stage.machine(), nullptr)),
      has_boxes(game::has_boxes_to_draw(stage.machine().program())),
      has_scene(stage.scene != nullptr),
      // Beside a scene or boxes, a variable is a note in the margin.
      largest_unit((has_boxes ? 0.95F : (has_scene ? 1.15F : 2.2F)) *
                   (stage.presenting ? 1.4F : 1)) {}

WorldPlan plan_world(WorldNeeds& needs, Rect area, float scale) {
    const float gap = std::round(8 * scale);
    WorldPlan best = fit_memory(needs, needs.all_exhibits, area, scale);
    if (needs.has_scene) best.score -= 3;
    const auto consider = [&](Rect scene, Rect rest) {
        const float unit =
            std::min(scene.w / level::kSceneWidth, scene.h / level::kSceneHeight) / scale;
        if (unit < kSmallestScene) return;
        WorldPlan plan = fit_memory(needs, needs.exhibits, rest, scale);
        plan.scene = scene;
        plan.score += 1.9F * std::log(std::min(unit, kLargestScene) / 3) +
                      0.3F * std::log(scene.w / area.w) -
                      (scene.w * scene.h < rest.w * rest.h ? 0.8F : 0);
        if (plan.score > best.score) best = plan;
    };
    if (needs.has_scene && !needs.has_memory()) consider(area, {});
    for (const float share : {0.12F, 0.18F, 0.24F, 0.3F, 0.36F, 0.42F, 0.48F, 0.58F, 0.68F}) {
        if (!needs.has_scene || !needs.has_memory()) break;
        Rect scene = area;
        // Memory goes below the scene only where the two would be slivers side by side.
        const Rect rest = area.w < 1.7F * area.h ? scene.cut_bottom(std::round(area.h * share), gap)
                                                 : scene.cut_right(std::round(area.w * share), gap);
        consider(scene, rest);
    }
    best.exhibits = best.scene ? needs.exhibits : needs.all_exhibits;
    if (best.memory)
        best.extent =
            arrange(best.exhibits, best.memory->inset(kWorldMargin * scale).w / best.unit);
    best.has_boxes = needs.has_boxes;
    return best;
}

}  // namespace interleave::ui
