#pragma once

#include "ui/kit/input.hpp"

/// All that differs between the versions of Dear ImGui that users have.
namespace interleave::ui::imgui {

void configure();
/// Passes a mouse event on; ImGui sees it in the next frame.
void feed(const Event& event);
/// Rasterises the fonts that have been added to the atlas.
void build_font_atlas();
[[nodiscard]] bool has_glyph(ImFont& font, char32_t character);
/// Gives the renderer an atlas that has been built again.
void upload_font_atlas();

}  // namespace interleave::ui::imgui
