#include "ui/art/outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace interleave::ui {
namespace {

constexpr float kHalfTurn = std::numbers::pi_v<float>;

float cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

/// Enough that no piece strays a third of a pixel from the arc.
int quarter_steps(float pixels) {
    return std::clamp(static_cast<int>(std::ceil(0.9F * std::sqrt(pixels))), 1, 16);
}

/// Leaves out its far end.
void add_arc(Outline& outline, Point centre, Point radii, float from, float step, int steps) {
    for (int i = 0; i < steps; ++i) {
        const float angle = from + step * real(i);
        outline.push_back(centre + Point{radii.x * std::cos(angle), radii.y * std::sin(angle)});
    }
}

}  // namespace

Point normal_of(Point way) {
    const float length = std::sqrt(way.x * way.x + way.y * way.y);
    return length > 0 ? Point{way.y / length, -way.x / length} : Point{};
}

Point mitre(Point normal, Point next_normal) {
    const Point mean = (normal + next_normal) * 0.5F;
    return mean * (1 / std::max(0.4F, mean.x * mean.x + mean.y * mean.y));
}

Rect bounds_of(std::span<const Point> points) {
    Point low = points.front();
    Point high = low;
    for (const Point point : points) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    return {low.x, low.y, high.x - low.x, high.y - low.y};
}

float signed_area(std::span<const Point> outline) {
    float twice = 0;
    for (std::size_t i = 2; i < outline.size(); ++i)
        twice += cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
    return twice / 2;
}

Outline oval_outline(Point centre, Point radii, float detail) {
    const int steps = 2 + 4 * quarter_steps(std::max(radii.x, radii.y) * detail);
    Outline outline;
    add_arc(outline, centre, radii, 0, 2 * kHalfTurn / real(steps), steps);
    return outline;
}

Outline box_outline(Rect box, float radius, float detail) {
    radius = std::min(radius, 0.49F * std::min(box.w, box.h));
    if (radius * detail < 1) radius = 0;
    const Rect core = box.inset(radius);
    const int steps = radius > 0 ? quarter_steps(radius * detail) : 0;
    Outline outline;
    float angle = 0;
    for (const Point corner :
         {core.max(), Point{core.x, core.bottom()}, core.min(), Point{core.right(), core.y}}) {
        add_arc(outline, corner, {radius, radius}, angle, kHalfTurn / 2 / real(std::max(steps, 1)),
                steps + 1);
        angle += kHalfTurn / 2;
    }
    return outline;
}

Outline path_through(std::span<const Knot> knots, bool is_closed, float detail) {
    Outline path;
    for (std::size_t i = 0; i < knots.size(); ++i) {
        const Point here = knots[i].at;
        if (!knots[i].pulls || (!is_closed && (i == 0 || i + 1 == knots.size()))) {
            path.push_back(here);
            continue;
        }
        const Knot& before = knots[(i + knots.size() - 1) % knots.size()];
        const Knot& after = knots[(i + 1) % knots.size()];
        const Point from = between(before.at, here, before.pulls ? 0.5F : 0);
        const Point to = between(after.at, here, after.pulls ? 0.5F : 0);
        const int steps = 1 + quarter_steps((from + to - here * 2).length() * detail * 0.4F);
        for (int step = before.pulls ? 0 : 1; step < steps; ++step) {
            const float way = real(step) / real(steps);
            path.push_back(between(between(from, here, way), between(here, to, way), way));
        }
    }
    return path;
}

Outline stroke_outline(std::span<const Point> path, float width, float detail) {
    const float radius = width / 2;
    const int steps = radius * detail < 1 ? 0 : quarter_steps(radius * detail);
    // Each side runs from the middle of one end to the middle of the other, so they pair off.
    Outline left;
    Outline right;
    const auto add = [&](Point centre, Point across) {
        left.push_back(centre + across * radius);
        right.push_back(centre - across * radius);
    };
    const auto cap = [&](Point end, Point normal, float degree) {
        const float angle = degree * kHalfTurn / 2 / (real(steps) - 0.5F);
        add(end + Point{-normal.y, normal.x} * (radius * std::sin(angle)),
            normal * std::cos(angle));
    };
    Point normal = normal_of(path[1] - path[0]);
    for (int step = steps - 1; step > 0; --step) cap(path.front(), normal, real(-step));
    for (std::size_t i = 0; i < path.size(); ++i) {
        const Point next = i + 1 < path.size() ? normal_of(path[i + 1] - path[i]) : normal;
        add(path[i], mitre(normal, next));
        normal = next;
    }
    for (int step = 1; step < steps; ++step) cap(path.back(), normal, real(step));
    left.insert(left.end(), right.rbegin(), right.rend());
    return left;
}

Triangles zigzag(std::size_t corners) {
    Triangles triangles;
    const auto add = [&](auto... places) {
        (triangles.push_back(static_cast<std::uint16_t>(places)), ...);
    };
    for (std::size_t low = 0, high = corners - 1; low + 1 < high; ++low, --high) {
        add(low, low + 1, high);
        if (low + 2 < high) add(low + 1, high - 1, high);
    }
    return triangles;
}

Triangles clip_ears(std::span<const Point> outline) {
    const float sense = signed_area(outline) < 0 ? -1 : 1;
    const auto turns = [&](std::size_t a, std::size_t b, std::size_t c) {
        return sense * cross(outline[b] - outline[a], outline[c] - outline[a]);
    };
    std::vector<std::uint16_t> left(outline.size());
    std::iota(left.begin(), left.end(), 0);
    Triangles triangles;
    for (std::size_t at = 0, misses = 0; left.size() > 2;) {
        at %= left.size();
        const std::uint16_t a = left[(at + left.size() - 1) % left.size()];
        const std::uint16_t b = left[at];
        const std::uint16_t c = left[(at + 1) % left.size()];
        const bool is_ear =
            turns(a, b, c) >= 0 && std::ranges::none_of(left, [&](std::uint16_t other) {
                return other != a && other != b && other != c && turns(a, b, other) >= 0 &&
                       turns(b, c, other) >= 0 && turns(c, a, other) >= 0;
            });
        // Rounding can leave a sliver with no ear.
        if (!is_ear && ++misses <= left.size()) {
            ++at;
            continue;
        }
        triangles.insert(triangles.end(), {a, b, c});
        left.erase(left.begin() + static_cast<std::ptrdiff_t>(at));
        misses = 0;
    }
    return triangles;
}

}  // namespace interleave::ui
