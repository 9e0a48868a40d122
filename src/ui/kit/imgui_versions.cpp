#include "ui/kit/imgui_versions.hpp"

#include <backends/imgui_impl_opengl3.h>
#include <imgui_freetype.h>

namespace interleave::ui::imgui {

void configure() {
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
#if IMGUI_VERSION_NUM >= 18700
    io.ConfigInputTrickleEventQueue = false;
#endif
}

void feed(const Event& event) {
    ImGuiIO& io = ImGui::GetIO();
    const bool is_button =
        event.kind == Event::Kind::MouseDown || event.kind == Event::Kind::MouseUp;
#if IMGUI_VERSION_NUM >= 18700
    if (event.kind == Event::Kind::MouseMove) io.AddMousePosEvent(event.at.x, event.at.y);
    if (event.kind == Event::Kind::Wheel) io.AddMouseWheelEvent(event.at.x, event.at.y);
    if (is_button) io.AddMouseButtonEvent(0, event.kind == Event::Kind::MouseDown);
#else
    if (event.kind == Event::Kind::MouseMove) io.MousePos = event.at;
    if (event.kind == Event::Kind::Wheel) {
        io.MouseWheelH = event.at.x;
        io.MouseWheel = event.at.y;
    }
    if (is_button) io.MouseDown[0] = event.kind == Event::Kind::MouseDown;
#endif
}

void build_font_atlas() {
    // From 1.92 on, glyphs are rasterised as they are drawn.
#if IMGUI_VERSION_NUM < 19200
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    atlas.Flags |= ImFontAtlasFlags_NoPowerOfTwoHeight;
    atlas.TexDesiredWidth = 2048;
    atlas.Build();
#endif
}

bool has_glyph(ImFont& font, char32_t character) {
#if IMGUI_VERSION_NUM < 19200
    return font.FindGlyphNoFallback(static_cast<ImWchar>(character)) != nullptr;
#else
    return font.IsGlyphInFont(static_cast<ImWchar>(character));
#endif
}

void upload_font_atlas() {
#if IMGUI_VERSION_NUM < 19200
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
#endif
}

}  // namespace interleave::ui::imgui
