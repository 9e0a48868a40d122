#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "level/scene/art.hpp"
#include "ui/art/outline.hpp"
#include "ui/kit/theme.hpp"

/// The shapes of assets/art, read into polygons. docs/art.md has the format.
namespace interleave::ui {

struct Ink {
    /// Besides Fixed, the colours that whoever draws it supplies.
    enum class Source : std::uint8_t { Own, Skin, Hair, Fixed };

    Source source = Source::Fixed;
    Colour colour = 0;
    /// In steps: lighter if positive.
    int lightness = 0;
    float opacity = 1;
    /// The haze of a backdrop does not dull it.
    bool shines = false;
};

struct Shape {
    enum class Kind : std::uint8_t { Fill, Glow, Fade, Words };
    enum class State : std::uint8_t { Always, Lit, Unlit, Open, Shut };
    /// A character is drawn a layer at a time. A set's Top hangs from the top of its box, and its
    /// Floor has perspective.
    enum class Layer : std::uint8_t { Main, Back, Head, Aura, Top, Floor };

    Kind kind = Kind::Fill;
    State state = State::Always;
    Layer layer = Layer::Main;
    Ink ink;
    /// It is repeated from side to side, this far apart.
    float period = 0;
    /// It folds towards this x as it opens.
    std::optional<float> hinge;
    /// Of a fitting that a set can do without: two opposite corners of all that it belongs to.
    std::optional<std::array<Point, 2>> fitting;
    /// Of the kinds other than Fill, two opposite corners.
    Outline outline;
    Triangles triangles;
    /// About the width of its narrow way.
    float thickness = 0;
};

using Drawing = std::vector<Shape>;

/// Cut finely enough for so many pixels to its unit, and kept. Throws std::logic_error at a mistake
/// in the art.
[[nodiscard]] const Drawing& drawing_of(const level::Art& art, float scale);
[[nodiscard]] Ink ink_named(std::string_view word);
[[nodiscard]] float number_in(std::string_view word);
/// One that the game itself names, which must exist.
[[nodiscard]] const level::Art& art_named(level::ArtKind kind, std::string_view name);

}  // namespace interleave::ui
