#include "ui/kit/fonts.hpp"

#include <utf8.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "ui/kit/assets.hpp"
#include "ui/kit/imgui_versions.hpp"

namespace interleave::ui {
namespace {

struct FaceRecipe {
    std::string_view file;
    /// Pixels per em at scale 1.
    float size;
};

constexpr auto kFaces = std::to_array<FaceRecipe>({
    {"Inter-Regular", 12.5F},
    {"Inter-SemiBold", 11.5F},
    {"Inter-Regular", 14.5F},
    {"Inter-SemiBold", 14},
    {"Inter-Italic", 14.5F},
    {"Inter-SemiBold", 18},
    {"Inter-SemiBold", 28},
    {"JetBrainsMono-Regular", 12},
    {"JetBrainsMono-Regular", 13.5F},
    {"JetBrainsMono-Bold", 15},
    {"JetBrainsMono-Regular", 0},
});
// ImGui sizes a font by its line, from ascender to descender.
constexpr float kInterLine = 1.21F;
constexpr float kMonoLine = 1.32F;
/// Keeps the atlas within a texture, whatever a file holds.
constexpr std::size_t kMostCharacters = 1500;

ImFont* add(std::string_view bytes, int index, float size, const ImWchar* ranges, bool merge) {
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.MergeMode = merge;
    config.FontNo = index;
    return ImGui::GetIO().Fonts->AddFontFromMemoryTTF(
        const_cast<char*>(bytes.data()), static_cast<int>(bytes.size()), size, &config, ranges);
}

std::string read_font(const SystemFont& font) {
    std::ostringstream bytes;
    bytes << std::ifstream(font.file, std::ios::binary).rdbuf();
    return std::move(bytes).str();
}

}  // namespace

void Fonts::want_characters_of(std::string_view text) {
    if (std::all_of(text.begin(), text.end(),
                    [](char c) { return static_cast<unsigned char>(c) < 0x80; }))
        return;
    for (const char32_t character : utf8::utf8to32(utf8::replace_invalid(std::string(text)))) {
        if (character >= 0x80 && character <= IM_UNICODE_CODEPOINT_MAX &&
            characters_.size() < kMostCharacters)
            characters_.insert(character);
    }
    wanted_.characters = characters_.size();
}

void Fonts::build(const std::set<SystemFont>& fallbacks) {
    ImGui::GetIO().Fonts->Clear();
    for (std::size_t face = 0; face < kFaces.size(); ++face) {
        const bool is_mono = face >= index_of(Face::MonoSmall);
        const float em =
            face == index_of(Face::Code) ? wanted_.code_size : kFaces[face].size * wanted_.scale;
        const float size = sizes_[face] = std::round(em * (is_mono ? kMonoLine : kInterLine));
        fonts_[face] = add(asset(kFaces[face].file), 0, size, ranges_.data(), false);
        if (is_mono)
            add(asset(kFaces.front().file), 0, std::round(em * kInterLine), ranges_.data() + 2,
                true);
        for (const SystemFont& font : fallbacks)
            add(fallback_bytes_[font], font.index, std::round(em * kInterLine), ranges_.data() + 2,
                true);
    }
    imgui::build_font_atlas();
}

bool Fonts::rebuild_if_needed() {
    // The symbols that the game itself uses, so that meeting one costs no new atlas.
    if (characters_.empty())
        want_characters_of(
            "\u00B5\u00B7\u00D7\u2026\u2190\u2191\u2192\u2193\u21BA\u21BB\u25B6\u25CF\u2605\u2606"
            "\u2713\u2717\u2022\u26A0\uFFFD");
    if (wanted_ == built_) return false;
    built_ = wanted_;
    ranges_ = {0x20, 0x7E};
    for (const char32_t character : characters_)
        ranges_.insert(ranges_.end(), 2, static_cast<ImWchar>(character));
    ranges_.push_back(0);
    build(fallbacks_);

    const std::size_t known = fallbacks_.size();
    const auto is_missing = [&](char32_t character) {
        return character != 0xFFFD && !imgui::has_glyph(*font(Face::Body), character);
    };
    for (const char32_t character : characters_) {
        if (!is_missing(character)) continue;
        for (const SystemFont& font : system_fonts_for(character)) {
            const auto [entry, is_new] = fallback_bytes_.try_emplace(font);
            if (is_new) entry->second = read_font(font);
            if (!entry->second.empty()) fallbacks_.insert(font);
        }
    }
    if (fallbacks_.size() > known) build(fallbacks_);
    missing_ =
        static_cast<std::size_t>(std::count_if(characters_.begin(), characters_.end(), is_missing));
    return true;
}

}  // namespace interleave::ui
