#pragma once

#include <span>
#include <vector>

#include "game/picture/boxes.hpp"
#include "ui/kit/geometry.hpp"

namespace interleave::ui {

/// A place for each box, from (0, 0) and within `width` if it can be. Boxes that arrows join stand
/// in columns, with the arrows running to the right; `unit` is the size of a pixel. The corner
/// up to `taken` is left free.
[[nodiscard]] std::vector<Rect> place_boxes(std::span<const game::Box> boxes,
                                            std::span<const Point> sizes, float width, float unit,
                                            Point taken);

}  // namespace interleave::ui
