#pragma once

#include <optional>
#include <vector>

#include "ui/kit/ui.hpp"
#include "ui/panels/world/exhibits.hpp"

namespace interleave::ui {

struct Stage;

/// What has to be shown above the threads.
struct WorldNeeds {
    explicit WorldNeeds(const Stage& stage);

    [[nodiscard]] bool has_memory() const { return !exhibits.empty() || has_boxes; }
    [[nodiscard]] bool is_empty() const { return !has_memory() && !has_scene; }

    /// What the scene does not show, and all of them. Arranged anew for each size that is tried.
    std::vector<Exhibit> exhibits;
    std::vector<Exhibit> all_exhibits;
    /// Blocks or pointers, whose size is not known beforehand.
    bool has_boxes = false;
    bool has_scene = false;
    float largest_unit = 0;
};

struct WorldPlan {
    /// Empty if there is no room for it here.
    std::optional<Rect> scene;
    /// Empty if the scene shows it all.
    std::optional<Rect> memory;
    /// In pixels.
    float unit = 1;
    std::vector<Exhibit> exhibits;
    /// Of all the exhibits, in units. They scroll if that is too much.
    Point extent;
    /// Around the exhibits.
    bool has_boxes = false;
    /// Higher is better.
    float score = 0;
};

[[nodiscard]] WorldPlan plan_world(WorldNeeds& needs, Rect area, float scale);

}  // namespace interleave::ui
