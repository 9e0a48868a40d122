#include "ui/art/pen.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <numbers>
#include <vector>

namespace interleave::ui {
namespace {

/// Shadows are plum and lights are warm, so that all the art sits in the same lamplight.
constexpr Colour kShadowTone = IM_COL32(38, 20, 52, 255);
constexpr Colour kLightTone = IM_COL32(255, 247, 228, 255);
constexpr Colour kNightHaze = IM_COL32(42, 20, 54, 110);
constexpr Colour kDayHaze = IM_COL32(255, 248, 234, 122);
/// How much wider a floor is for each unit nearer.
constexpr float kPerspective = 0.03F;

float alpha_of(Colour colour) {
    return real(colour >> IM_COL32_A_SHIFT & 0xFFU) / 255;
}

/// With a fringe one pixel wide, for a smooth edge. One thinner than that is drawn fainter.
void fill_outline(ImDrawList& list, std::span<const Point> outline, const Triangles& triangles,
                  Colour colour, float thickness) {
    const std::size_t count = outline.size();
    const float outwards = signed_area(outline) < 0 ? -1 : 1;
    const float inset = std::min(thickness, 1.F) / 2;
    colour = faded(colour, alpha_of(colour) * 2 * inset);
    const ImVec2 white = ImGui::GetFontTexUvWhitePixel();
    list.PrimReserve(static_cast<int>(triangles.size() + 6 * count), static_cast<int>(2 * count));
    const std::size_t first = list._VtxCurrentIdx;
    const auto index = [&](std::size_t vertex) {
        list.PrimWriteIdx(static_cast<ImDrawIdx>(first + vertex));
    };
    for (const std::size_t corner : triangles) index(2 * corner);
    Point normal = normal_of(outline.front() - outline.back());
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t next = i + 1 < count ? i + 1 : 0;
        const Point next_normal = normal_of(outline[next] - outline[i]);
        const Point out = mitre(normal, next_normal) * outwards;
        normal = next_normal;
        list.PrimWriteVtx(outline[i] - out * inset, white, colour);
        list.PrimWriteVtx(outline[i] + out * (1 - inset), white, faded(colour, 0));
        for (const std::size_t vertex :
             {2 * i, 2 * i + 1, 2 * next, 2 * next, 2 * i + 1, 2 * next + 1})
            index(vertex);
    }
}

/// `shift` moves it sideways before any perspective. `placed` is only room to work in.
void draw_shape(Ui& ui, const Shape& shape, const Pen& pen, float shift, Outline& placed) {
    const float presence =
        std::array{1.F, pen.lit, 1 - pen.lit, pen.open, 1 - pen.open}[index_of(shape.state)];
    const float thickness = shape.thickness * pen.scale();
    if (presence <= 0 || shape.kind == Shape::Kind::Words ||
        (shape.kind == Shape::Kind::Fill && thickness < 0.25F))
        return;
    placed.clear();
    for (Point point : shape.outline) {
        if (shape.hinge) {
            // A door is drawn out evenly, so that it still shuts.
            point.x += (*shape.hinge - point.x) * 0.86F * pen.open;
            point.x *= 1 + pen.stretch / std::abs(*shape.hinge);
        } else if (std::abs(point.x) > 0.01F) {
            point.x += std::copysign(pen.stretch, point.x);
        }
        point.x += shift;
        if (shape.layer == Shape::Layer::Floor) point.x *= 1 + kPerspective * point.y;
        placed.push_back(pen.at(point));
    }
    ImDrawList& list = ui.list();
    const Rect bounds = bounds_of(placed);
    if (bounds.right() < list.GetClipRectMin().x || bounds.x > list.GetClipRectMax().x ||
        bounds.bottom() < list.GetClipRectMin().y || bounds.y > list.GetClipRectMax().y)
        return;
    Colour colour = pen.colour(shape.ink);
    colour = faded(colour, alpha_of(colour) * presence);
    if (shape.kind == Shape::Kind::Fill)
        return fill_outline(list, placed, shape.triangles, colour, thickness);
    if (shape.kind == Shape::Kind::Fade)
        return list.AddRectFilledMultiColor(placed[0], placed[1], colour, colour, faded(colour, 0),
                                            faded(colour, 0));
    ui.glow(bounds.centre(), (placed[1] - placed[0]).length() / 2 / std::numbers::sqrt2_v<float>,
            colour);
}

bool is_in_the_way(const Shape& shape, const Pen& pen, std::span<const Rect> furnished) {
    if (!shape.fitting) return false;
    const Rect fitting =
        bounds_of(std::array{pen.at(shape.fitting->front()), pen.at(shape.fitting->back())});
    return std::ranges::any_of(
        furnished, [&](Rect place) { return place.overlap(fitting.inset(-2 * pen.scale())) > 0; });
}

}  // namespace

Pen Pen::moved(Point to) const {
    Pen pen = *this;
    pen.origin = at(to);
    return pen;
}

Pen Pen::scaled(float x, float y) const {
    Pen pen = *this;
    pen.across = across * x;
    pen.down = down * y;
    return pen;
}

Pen Pen::turned(float degrees) const {
    const float angle = degrees * std::numbers::pi_v<float> / 180;
    Pen pen = *this;
    pen.across = across * std::cos(angle) + down * std::sin(angle);
    pen.down = down * std::cos(angle) - across * std::sin(angle);
    return pen;
}

Colour Pen::colour(const Ink& ink) const {
    Colour found = ink.source == Ink::Source::Fixed ? ink.colour : colours[index_of(ink.source)];
    if (ink.lightness != 0)
        found = mixed(found, ink.lightness < 0 ? kShadowTone : kLightTone,
                      0.15F * real(std::abs(ink.lightness)));
    if (haze != 0 && !ink.shines) found = mixed(found, haze, alpha_of(haze));
    return faded(found, opacity * ink.opacity);
}

void draw_art(Ui& ui, const level::Art& art, const Pen& pen, Shape::Layer layer) {
    Outline placed;
    for (const Shape& shape : drawing_of(art, pen.scale())) {
        if (shape.layer == layer) draw_shape(ui, shape, pen, 0, placed);
    }
}

void draw_limb(Ui& ui, const Pen& pen, const std::array<Point, 3>& joints, float width,
               const Ink& ink) {
    const std::array<Knot, 3> knots{
        {{pen.at(joints[0])}, {pen.at(joints[1]), true}, {pen.at(joints[2])}}};
    const Outline outline = stroke_outline(path_through(knots, false, 1), width * pen.scale(), 1);
    fill_outline(ui.list(), outline, zigzag(outline.size()), pen.colour(ink), width * pen.scale());
}

void draw_set(Ui& ui, const level::Art& set, Rect box, Pen pen, std::span<const Rect> furnished) {
    pen.haze = readable_on(ui.theme->wall) == IM_COL32_WHITE ? kNightHaze : kDayHaze;
    pen.lit = 1;
    pen.colours[0] = ink_named(set.heading.at(0)).colour;
    ui.fill(box, pen.colour({Ink::Source::Own}));
    Pen hanging = pen;
    hanging.origin.y = box.y;
    // Seen from above, there is no wall to hang anything on.
    const bool has_wall = pen.origin.y - box.y > 10 * pen.scale();
    Outline placed;
    for (const Shape& shape : drawing_of(set, pen.scale())) {
        const bool hangs = shape.layer == Shape::Layer::Top;
        if (hangs && !has_wall) continue;
        const int repeats =
            shape.period > 0 ? static_cast<int>(box.w / 2 / pen.scale() / shape.period) + 2 : 0;
        const Pen& own = hangs ? hanging : pen;
        for (int repeat = -repeats; repeat <= repeats; ++repeat) {
            const float shift = shape.period * real(repeat);
            if (!is_in_the_way(shape, own.moved({shift, 0}), furnished))
                draw_shape(ui, shape, own, shift, placed);
        }
    }
}

ThingFacts::ThingFacts(const level::Art& thing)
    : width(number_in(thing.heading.at(0))),
      usual_size(number_in(thing.heading.at(1))),
      ink(ink_named(thing.heading.at(2))) {
    for (const Shape& shape : drawing_of(thing, 1)) {
        if (shape.kind == Shape::Kind::Words) words = &shape;
        has_light = has_light || shape.state == Shape::State::Lit;
    }
}

}  // namespace interleave::ui
