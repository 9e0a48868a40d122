#include "ui/kit/icons.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>

#include "ui/art/character.hpp"

namespace interleave::ui {
namespace {

/// As many as there are thread colours, so that threads differ in more than colour.
constexpr auto kUsualFaces = std::to_array<std::string_view>(
    {"face", "sentiment_very_satisfied", "support_agent", "child_care", "face_retouching_natural",
     "engineering", "sentiment_satisfied", "psychology"});

constexpr float kFaceInItsDisc = 0.76F;

Face index_face(const Ui& ui, float pixels) {
    return sized(Typeface::SansBold, std::max(ui.px(10), pixels * 0.32F));
}

std::string text_of(level::Icon icon) {
    return utf8::utf32to8(std::u32string(1, static_cast<char32_t>(icon)));
}

}  // namespace

level::Icon icon_named(std::string_view name) {
    return level::find_icon(name).value();
}

void draw_icon(Ui& ui, Point centre, float pixels, level::Icon icon, Colour colour, float growth) {
    const Face face = sized(Typeface::Icons, pixels);
    const float half = ui.line(face) * growth / 2;
    ui.fonts.draw(ui.list(), face, centre - Point{half, half}, colour, text_of(icon), growth);
}

level::Icon face_of(const Ui& ui, ThreadId thread) {
    if (index_of(thread) < ui.faces.size() && ui.faces[index_of(thread)].icon)
        return *ui.faces[index_of(thread)].icon;
    return icon_named(kUsualFaces[ui.seat_of(thread) % kUsualFaces.size()]);
}

void draw_coin(Ui& ui, Point centre, float radius) {
    ui.disc(centre, radius, mixed(ui.theme->glow, ui.theme->wood, 0.6F));
    ui.disc(centre, radius * 0.8F, ui.theme->glow);
}

void draw_face(Ui& ui, Point centre, ThreadId thread, float pixels, float opacity) {
    centre = {std::round(centre.x), std::round(centre.y)};
    const Colour colour = faded(ui.colour_of(thread), opacity);
    if (character_of(ui, thread) != nullptr) {
        draw_portrait(ui, centre, thread, pixels, opacity);
    } else {
        ui.disc(centre, pixels / 2, colour);
        draw_icon(ui, centre, 2 * std::round(pixels * kFaceInItsDisc / 2), face_of(ui, thread),
                  faded(ui.theme->on_thread, opacity));
    }
    const std::string index = index_in_array(ui, thread);
    if (index.empty() || pixels < ui.px(21)) return;
    const float radius = std::max(ui.px(6), pixels * 0.19F);
    const Point corner = centre + Point{pixels * 0.37F, pixels * 0.33F};
    const Face face = index_face(ui, pixels);
    ui.disc(corner, radius, faded(ui.theme->panel, opacity));
    ui.text(corner - Point{ui.width(face, index) / 2, ui.line(face) / 2}, face, colour, index);
}

}  // namespace interleave::ui
