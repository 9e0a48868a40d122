#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "game/play/run.hpp"
#include "level/level.hpp"
#include "ui/kit/ui.hpp"

namespace interleave::ui {

/// Who waits for what, and who holds it.
void draw_wait_graph(Ui& ui, Rect box, const game::Run& run);
[[nodiscard]] float wait_graph_height(Ui& ui, const game::Run& run);

/// A repair may have removed what the scene draws.
[[nodiscard]] bool scene_fits(const level::Scene& scene, const lang::Program& program);
void draw_scene(Ui& ui, Rect box, const level::Scene& scene, const game::Run& run,
                bool hides_values);

/// Place `index` of `count` round an ellipse, clockwise from the top.
[[nodiscard]] inline Point on_ellipse(Point centre, Point radii, float index, std::size_t count) {
    const float angle = 6.2831853F * index / real(std::max<std::size_t>(count, 1));
    return {centre.x + radii.x * std::sin(angle), centre.y - radii.y * std::cos(angle)};
}

}  // namespace interleave::ui
