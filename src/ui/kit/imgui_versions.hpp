#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "ui/kit/fonts/system_fonts.hpp"
#include "ui/kit/input.hpp"

/// All that differs between the versions of Dear ImGui that users have.
namespace interleave::ui::imgui {

/// A glyph from no font file. Only a page has them, and its ImGui is older than 1.92.
struct ExtraGlyph {
    ImFont* font = nullptr;
    char32_t character = 0;
    const PaintedGlyph* picture = nullptr;
    float ascent = 0;
};

void configure();
/// Passes a mouse event on; ImGui sees it in the next frame.
void feed(const Event& event);
/// Adds a font to the atlas without copying `bytes`, which must outlive it, as must `ranges`.
ImFont* add_font(std::string_view bytes, float size, ImFontConfig config, const ImWchar* ranges);
/// Rasterises the fonts that have been added, and gives the atlas's width and height.
std::array<int, 2> build_font_atlas(int width, std::span<const ExtraGlyph> extras);
[[nodiscard]] bool has_glyph(ImFont& font, char32_t character);
/// Has what is drawn next use a texture of our own, by its OpenGL name.
void push_texture(ImDrawList& list, std::uintptr_t texture);
void pop_texture(ImDrawList& list);
/// Gives the renderer an atlas that has been built again.
void upload_font_atlas();
/// Once the renderer has its copy.
void forget_font_pixels();

}  // namespace interleave::ui::imgui
