#include "ui/kit/imgui_versions.hpp"

#include <backends/imgui_impl_opengl3.h>
#include <imgui_freetype.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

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

ImFont* add_font(std::string_view bytes, float size, ImFontConfig config, const ImWchar* ranges) {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    // Before 1.92, ImGui copies bytes that it does not own; so it is told that it does, for a
    // moment.
    config.FontDataOwnedByAtlas = IMGUI_VERSION_NUM < 19200;
    ImFont* font = atlas.AddFontFromMemoryTTF(
        const_cast<char*>(bytes.data()), static_cast<int>(bytes.size()), size, &config, ranges);
#if IMGUI_VERSION_NUM < 19109
    atlas.ConfigData.back().FontDataOwnedByAtlas = false;
#else
    atlas.Sources.back().FontDataOwnedByAtlas = false;
#endif
    return font;
}

std::array<int, 2> build_font_atlas([[maybe_unused]] int width,
                                    [[maybe_unused]] std::span<const ExtraGlyph> extras) {
    // From 1.92 on, glyphs are rasterised as they are drawn.
#if IMGUI_VERSION_NUM < 19200
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    atlas.Flags |= ImFontAtlasFlags_NoPowerOfTwoHeight;
    atlas.TexDesiredWidth = width;
    std::vector<int> places;
    places.reserve(extras.size());
    for (const auto& [font, character, picture, ascent] : extras)
        places.push_back(atlas.AddCustomRectFontGlyph(
            font, static_cast<ImWchar>(character), picture->width, picture->height,
            real(picture->advance), {real(picture->x), ascent + real(picture->y)}));
    atlas.Build();
    for (std::size_t i = 0; i < extras.size(); ++i) {
        const ImFontAtlasCustomRect& place = *atlas.GetCustomRectByIndex(places[i]);
        for (std::ptrdiff_t y = 0; place.IsPacked() && y < place.Height; ++y)
            std::copy_n(extras[i].picture->coverage.begin() + y * place.Width, place.Width,
                        atlas.TexPixelsAlpha8 + (place.Y + y) * atlas.TexWidth + place.X);
    }
    return {atlas.TexWidth, atlas.TexHeight};
#else
    return {};
#endif
}

bool has_glyph(ImFont& font, char32_t character) {
#if IMGUI_VERSION_NUM < 19200
    return font.FindGlyphNoFallback(static_cast<ImWchar>(character)) != nullptr;
#else
    return font.IsGlyphInFont(static_cast<ImWchar>(character));
#endif
}

void push_texture(ImDrawList& list, std::uintptr_t texture) {
    // It is a pointer in some versions, and a number in others.
    const auto id = std::bit_cast<ImTextureID>(texture);
#if IMGUI_VERSION_NUM < 19200
    list.PushTextureID(id);
#else
    list.PushTexture(id);
#endif
}

void pop_texture(ImDrawList& list) {
#if IMGUI_VERSION_NUM < 19200
    list.PopTextureID();
#else
    list.PopTexture();
#endif
}

void upload_font_atlas() {
#if IMGUI_VERSION_NUM < 19200
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
#endif
}

void forget_font_pixels() {
#if IMGUI_VERSION_NUM < 19200
    ImGui::GetIO().Fonts->ClearTexData();
#endif
}

}  // namespace interleave::ui::imgui
