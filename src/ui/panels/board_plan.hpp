#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ui/panels/world/world_plan.hpp"

namespace interleave::ui {

struct Stage;

struct BoardRoom {
    Rect area;
    /// Of the panel that shares the area; zero if there is none.
    float side_width = 0;

    bool operator==(const BoardRoom&) const = default;
};

/// With too many threads for a column each, every thread has a card, and they take turns in the
/// columns.
struct CardGrid {
    static constexpr float kHeight = 42;
    static constexpr float kGap = 4;

    /// They scroll if they need more.
    Rect area;
    std::size_t across = 1;
};

/// Where everything on the board goes. The arrangement is the same for every program: the world
/// above, the threads below it, the timeline at the foot and the panel on the right. Only the sizes
/// differ, and as they do not depend on the state, nothing shifts during a run.
struct BoardPlan {
    /// By seat, unless there are cards.
    std::vector<Rect> columns;
    std::optional<CardGrid> cards;
    /// In pixels per em.
    float code_size = 0;
    WorldPlan world;
    Rect timeline;
    std::optional<Rect> console;
    Rect side;
};

/// Takes the sizes that let the most be seen at the largest.
[[nodiscard]] BoardPlan plan_board(const Ui& ui, const Stage& stage, const BoardRoom& room);

}  // namespace interleave::ui
