#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "ui/kit/geometry.hpp"

/// Shapes as polygons. `detail` is about how many pixels a unit will take, and so how finely curves
/// are cut.
namespace interleave::ui {

using Outline = std::vector<Point>;
/// Three places in an outline for each triangle.
using Triangles = std::vector<std::uint16_t>;

/// A point of a path, which either lies on it or only pulls it into a curve.
struct Knot {
    Point at;
    bool pulls = false;
};

[[nodiscard]] Outline oval_outline(Point centre, Point radii, float detail);
[[nodiscard]] Outline box_outline(Rect box, float radius, float detail);
/// Quadratic curves. Between two knots that pull, it passes through their middle.
[[nodiscard]] Outline path_through(std::span<const Knot> knots, bool is_closed, float detail);
/// Round at both ends.
[[nodiscard]] Outline stroke_outline(std::span<const Point> path, float width, float detail);

/// For a convex outline, or a stroke's.
[[nodiscard]] Triangles zigzag(std::size_t corners);
/// For any outline that does not cross itself.
[[nodiscard]] Triangles clip_ears(std::span<const Point> outline);
[[nodiscard]] Rect bounds_of(std::span<const Point> points);
/// Positive if it runs clockwise on the screen.
[[nodiscard]] float signed_area(std::span<const Point> outline);
/// Of length 1, and to the left of one who goes that way on the screen.
[[nodiscard]] Point normal_of(Point way);
/// Across, for a mitred corner: it is 1 from both edges, unless the corner is sharp.
[[nodiscard]] Point mitre(Point normal, Point next_normal);

}  // namespace interleave::ui
