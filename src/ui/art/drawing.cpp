#include "ui/art/drawing.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

namespace interleave::ui {
namespace {

using level::Art;
using level::ArtKind;

constexpr auto kInkSources = std::to_array<std::string_view>({"own", "skin", "hair"});
constexpr auto kShapeStates = std::to_array<std::string_view>({"", "lit", "unlit", "open", "shut"});
constexpr auto kShapeLayers =
    std::to_array<std::string_view>({"", "back", "head", "aura", "top", "floor"});

[[noreturn]] void refuse_art(std::string_view word) {
    throw std::logic_error("a mistake in the built-in art, at '" + std::string(word) + "'");
}

/// Sets `value` to the word's place among `names`, if it has one.
template <typename Enum>
bool choose(std::span<const std::string_view> names, std::string_view word, Enum& value) {
    const auto found = std::ranges::find(names, word);
    if (found != names.end()) value = static_cast<Enum>(found - names.begin());
    return found != names.end();
}

class ArtWords {
public:
    explicit ArtWords(std::string_view text) : text_(text), words_(level::split_at(' ', text)) {}

    [[nodiscard]] bool is_over() const { return next_ == words_.size(); }
    std::string_view word() {
        if (is_over()) refuse_art(text_);
        return words_[next_++];
    }
    float number() { return number_in(word()); }
    float number_or(float usual) { return is_over() ? usual : number(); }
    Point point() { return {number(), number()}; }
    std::vector<Knot> knots() {
        std::vector<Knot> found;
        while (!is_over()) {
            const std::string_view x = word();
            const bool pulls = x.starts_with('~');
            found.push_back({{number_in(x.substr(pulls ? 1 : 0)), number()}, pulls});
        }
        if (found.size() < 2) refuse_art(text_);
        return found;
    }

private:
    std::string_view text_;
    std::vector<std::string_view> words_;
    std::size_t next_ = 0;
};

Drawing read_drawing(const Art& art, float detail);

void move_shape(Shape& shape, Point scale, Point shift) {
    const auto move = [&](Point& point) {
        point = Point{point.x * scale.x, point.y * scale.y} + shift;
    };
    std::ranges::for_each(shape.outline, move);
    if (shape.fitting) std::ranges::for_each(*shape.fitting, move);
    if (shape.hinge) shape.hinge = *shape.hinge * scale.x + shift.x;
    shape.thickness *= scale.y;
}

/// `use NAME X Y [SIZE [COLOUR]]`
void add_used(ArtWords& words, const Shape& style, float detail, Drawing& shapes) {
    const std::string_view name = words.word();
    const Art* thing = level::find_art(ArtKind::Thing, name);
    const Point at = words.point();
    const float scale = words.number_or(100) / 100;
    std::optional<Ink> own;
    if (thing != nullptr) own = ink_named(thing->heading.at(2));
    if (!words.is_over()) own = ink_named(words.word());
    for (Shape& shape :
         read_drawing(thing != nullptr ? *thing : art_named(ArtKind::Part, name), detail * scale)) {
        move_shape(shape, {scale, scale}, at);
        if (own && shape.ink.source == Ink::Source::Own) {
            shape.ink.source = own->source;
            shape.ink.colour = own->colour;
            shape.ink.lightness += own->lightness;
        }
        if (style.state != Shape::State::Always) shape.state = style.state;
        if (style.layer != Shape::Layer::Main) shape.layer = style.layer;
        if (style.period > 0) shape.period = style.period;
        if (shape.kind != Shape::Kind::Words) shapes.push_back(std::move(shape));
    }
}

/// Its light is no part of it, and so stays when it goes.
void make_fitting(std::span<Shape> shapes) {
    Outline points;
    for (const Shape& shape : shapes) {
        if (shape.kind != Shape::Kind::Glow)
            points.insert(points.end(), shape.outline.begin(), shape.outline.end());
    }
    const Rect bounds = bounds_of(points);
    for (Shape& shape : shapes) {
        if (shape.kind != Shape::Kind::Glow) shape.fitting = {bounds.min(), bounds.max()};
    }
}

void add_shape(std::string_view verb, ArtWords& words, Shape shape, float detail, Drawing& shapes) {
    if (verb == "use" || verb == "spare") {
        const std::size_t first = shapes.size();
        add_used(words, shape, detail, shapes);
        if (verb == "spare") make_fitting(std::span(shapes).subspan(first));
        return;
    }
    shape.ink = ink_named(words.word());
    Outline& outline = shape.outline;
    if (verb == "poly") {
        outline = path_through(words.knots(), true, detail);
    } else if (verb == "line") {
        const float width = words.number();
        outline = stroke_outline(path_through(words.knots(), false, detail), width, detail);
    } else {
        const Point at = words.point();
        const float across = words.number();
        const Point size{across, words.number_or(across)};
        if (verb == "box") {
            outline = box_outline({at.x, at.y, size.x, size.y}, words.number_or(0), detail);
        } else if (verb == "oval") {
            outline = oval_outline(at, size, detail);
        } else if (choose(std::to_array<std::string_view>({"", "glow", "fade", "words"}), verb,
                          shape.kind)) {
            outline = {shape.kind == Shape::Kind::Fade ? at : at - size, at + size};
        } else {
            refuse_art(verb);
        }
    }
    if (!words.is_over()) refuse_art(words.word());
    shape.triangles = verb == "poly" ? clip_ears(outline) : zigzag(outline.size());
    float perimeter = (outline.front() - outline.back()).length();
    for (std::size_t i = 1; i < outline.size(); ++i)
        perimeter += (outline[i] - outline[i - 1]).length();
    shape.thickness = 2 * std::abs(signed_area(outline)) / perimeter;
    shapes.push_back(std::move(shape));
}

/// How often the shapes of a line are drawn.
struct Repetition {
    bool is_mirrored = false;
    int times = 1;
    Point stride;

    /// Takes them out of `shapes`.
    void move_copies(Drawing& shapes, Drawing& drawing) const {
        for (int copy = 0; copy < times; ++copy) {
            for (const float side : {1.F, -1.F}) {
                if (side < 0 && !is_mirrored) break;
                for (const Shape& shape : shapes)
                    move_shape(drawing.emplace_back(shape), {side, 1},
                               Point{stride.x * side, stride.y} * real(copy));
            }
        }
        shapes.clear();
    }
};

/// The words before a shape hold for the rest of its line.
void add_line(std::string_view line, float detail, Drawing& drawing) {
    Shape style;
    Drawing shapes;
    Repetition repetition;
    for (const std::string_view piece : level::split_at(';', line)) {
        ArtWords words(piece);
        std::string_view word = words.word();
        for (;; word = words.word()) {
            if (word == "both" || word == "times") repetition.move_copies(shapes, drawing);
            if (word == "both") {
                repetition.is_mirrored = true;
            } else if (word == "times") {
                repetition.times = static_cast<int>(words.number());
                repetition.stride = words.point();
            } else if (word == "every") {
                style.period = words.number();
            } else if (word == "hinge") {
                style.hinge = words.number();
            } else if (!choose(kShapeStates, word, style.state) &&
                       !choose(kShapeLayers, word, style.layer)) {
                break;
            }
        }
        add_shape(word, words, style, detail, shapes);
    }
    repetition.move_copies(shapes, drawing);
}

Drawing read_drawing(const Art& art, float detail) {
    Drawing drawing;
    for (const std::string_view line : art.lines) add_line(line, detail, drawing);
    return drawing;
}

}  // namespace

float number_in(std::string_view word) {
    // Not from_chars, which libc++ has only for whole numbers, nor strtof, which heeds the locale.
    float value = 0;
    float divisor = 0;
    for (const char letter : word.substr(word.starts_with('-') ? 1 : 0)) {
        if (letter != '.' && (letter < '0' || letter > '9')) refuse_art(word);
        divisor = letter == '.' ? 1 : divisor * 10;
        if (letter != '.') value = value * 10 + real(letter - '0');
    }
    return (word.starts_with('-') ? -value : value) / std::max(divisor, 1.F);
}

Ink ink_named(std::string_view word) {
    Ink ink;
    const std::size_t slash = word.find('/');
    const std::string_view name = word.substr(0, word.find_first_of("+-!/"));
    if (name.starts_with('#')) {
        Colour rgb = 0;
        std::from_chars(name.data() + 1, name.data() + name.size(), rgb, 16);
        ink.colour = IM_COL32(rgb >> 16U, rgb >> 8U & 0xFFU, rgb & 0xFFU, 0xFFU);
    } else if (!choose(kInkSources, name, ink.source)) {
        ink = ink_named(art_named(ArtKind::Colour, name).heading.at(0));
    }
    ink.lightness +=
        static_cast<int>(std::ranges::count(word, '+') - std::ranges::count(word, '-'));
    ink.shines = ink.shines || word.contains('!');
    if (slash != std::string_view::npos) ink.opacity = number_in(word.substr(slash + 1)) / 100;
    return ink;
}

const Art& art_named(ArtKind kind, std::string_view name) {
    const Art* art = level::find_art(kind, name);
    if (art == nullptr) refuse_art(name);
    return *art;
}

const Drawing& drawing_of(const Art& art, float scale) {
    static std::map<std::pair<const Art*, int>, Drawing> drawings;
    const int doublings = static_cast<int>(std::ceil(std::log2(std::clamp(scale, 0.01F, 64.F))));
    const auto [entry, is_new] = drawings.try_emplace({&art, doublings});
    if (is_new) entry->second = read_drawing(art, std::ldexp(1.F, doublings));
    return entry->second;
}

}  // namespace interleave::ui
