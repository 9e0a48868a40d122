#pragma once

#include <array>
#include <optional>
#include <span>

#include "ui/art/drawing.hpp"
#include "ui/kit/ui.hpp"

namespace interleave::ui {

/// Of a bystander, who is a thing.
constexpr Colour kUsualSkin = IM_COL32(236, 184, 138, 255);
constexpr Colour kUsualHair = IM_COL32(104, 62, 48, 255);

/// Where art is drawn, and in what state.
struct Pen {
    Point origin;
    /// In pixels: one unit to the right, and one down.
    Point across{1, 0};
    Point down{0, 1};
    /// By Ink::Source.
    std::array<Colour, 3> colours{};
    float opacity = 1;
    /// From 0 to 1.
    float lit = 0;
    float open = 0;
    /// Its two halves are drawn this many units further from the middle.
    float stretch = 0;
    /// Colours are mixed with this, as far as its alpha says.
    Colour haze = 0;

    [[nodiscard]] Point at(Point point) const { return origin + across * point.x + down * point.y; }
    [[nodiscard]] float scale() const { return down.length(); }
    [[nodiscard]] Pen moved(Point to) const;
    [[nodiscard]] Pen scaled(float x, float y) const;
    /// Clockwise, unless it is mirrored.
    [[nodiscard]] Pen turned(float degrees) const;
    [[nodiscard]] Colour colour(const Ink& ink) const;
};

void draw_art(Ui& ui, const level::Art& art, const Pen& pen,
              Shape::Layer layer = Shape::Layer::Main);
/// A curve with round ends, in the pen's units.
void draw_limb(Ui& ui, const Pen& pen, const std::array<Point, 3>& joints, float width,
               const Ink& ink);
/// Fills `box`, whatever its shape. The pen's origin is the middle of where the wall meets the
/// floor. Its lamps, windows and the like are left out where the scene is `furnished`.
void draw_set(Ui& ui, const level::Art& set, Rect box, Pen pen, std::span<const Rect> furnished);

/// A thing is 100 of its own units high, about its centre.
struct ThingFacts {
    explicit ThingFacts(const level::Art& thing);

    float width;
    /// Its height in a scene, and its colour, unless the prop says otherwise.
    float usual_size;
    Ink ink;
    /// Where text is written on it, and in what.
    const Shape* words = nullptr;
    /// It has a look of its own for being lit.
    bool has_light = false;
};

}  // namespace interleave::ui
