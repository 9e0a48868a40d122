#include "ui/kit/fonts/fonts.hpp"

#include <utf8.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <optional>
#include <system_error>
#include <utility>

#include "ui/kit/assets.hpp"
#include "ui/kit/imgui_versions.hpp"

namespace interleave::ui {
namespace {

struct FaceRecipe {
    Typeface typeface;
    /// Pixels per em at scale 1.
    float size;
};

constexpr auto kFaces = std::to_array<FaceRecipe>({
    {Typeface::Sans, 12.5F},
    {Typeface::SansBold, 11.5F},
    {Typeface::Sans, 14.5F},
    {Typeface::SansBold, 14},
    {Typeface::SansItalic, 14.5F},
    {Typeface::SansBold, 18},
    {Typeface::SansBold, 28},
    {Typeface::Mono, 12},
    {Typeface::Mono, 13.5F},
    {Typeface::MonoBold, 15},
    {Typeface::Mono, 0},
});
// ImGui sizes a font by its line, from ascender to descender.
constexpr float kInterLine = 1.21F;
constexpr float kMonoLine = 1.32F;
/// The share of a line that is above the baseline, in both.
constexpr float kAscent = 0.79F;
constexpr int kUsualWidth = 2048;
/// The game's own, which are always there, so that meeting one costs no new atlas.
constexpr std::u32string_view kSymbols =
    U"\u00B5\u00B7\u00D7\u2026\u2190\u2191\u2192\u2193\u21BA\u21BB\u25B6\u25CF\u2605\u2606"
    U"\u2713\u2717\u2022\u26A0\uFFFD\u2212\u25CB";

bool is_mono(Typeface typeface) {
    return typeface == Typeface::Mono || typeface == Typeface::MonoBold;
}

std::string_view file_of(Typeface typeface) {
    constexpr auto kFiles = std::to_array<std::string_view>(
        {"Inter-Regular", "Inter-SemiBold", "Inter-Italic", "JetBrainsMono-Regular",
         "JetBrainsMono-Bold", "MaterialIcons-Regular"});
    return asset(kFiles[index_of(typeface)]);
}

ImFont* add(std::string_view bytes, int index, float size, const ImWchar* ranges, bool merge) {
    ImFontConfig config;
    config.MergeMode = merge;
    config.FontNo = index;
    return imgui::add_font(bytes, size, config, ranges);
}

/// Empty if it cannot be read.
std::string read_font(const SystemFont& font) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(font.file, error);
    std::string bytes(error ? 0 : size, '\0');
    if (!std::ifstream(font.file, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
        bytes.clear();
    return bytes;
}

}  // namespace

Fonts::Fonts()
    : sheet_([this](Typeface typeface, char32_t character, bool is_fallback) {
          return files_for(typeface, character, is_fallback);
      }) {}

float Fonts::size(Face face) const {
    if (!is_sized(face)) return sizes_[index_of(face)];
    return std::round(pixels_of(face) *
                      (typeface_of(face) == Typeface::Icons
                           ? 1
                           : (is_mono(typeface_of(face)) ? kMonoLine : kInterLine)));
}

std::pair<std::size_t, float> Fonts::measure(Face face, std::string_view text, float room) {
    if (text.empty()) return {};
    if (is_sized(face)) return sheet_.measure(face, text, room);
    const char* end = nullptr;
    const float width =
        font(face)
            ->CalcTextSizeA(size(face), room, 0, text.data(), text.data() + text.size(), &end)
            .x;
    const auto length = static_cast<std::size_t>(end - text.data());
    if (length == text.size()) want_characters_of(text, face, GlyphDemand::Use::Measured);
    return {length, std::ceil(width)};
}

void Fonts::draw(ImDrawList& list, Face face, Point at, ImU32 colour, std::string_view text,
                 float growth) {
    at = {std::round(at.x), std::round(at.y)};
    if (is_sized(face)) {
        const float ascent =
            size(face) * growth * (typeface_of(face) == Typeface::Icons ? 1 : kAscent);
        return sheet_.draw(list, face, at + Point{0, std::round(ascent)}, colour, text, growth);
    }
    list.AddText(font(face), size(face), at, colour, text.data(), text.data() + text.size());
    if (at.y < list.GetClipRectMax().y && at.y + size(face) > list.GetClipRectMin().y)
        want_characters_of(text, face, GlyphDemand::Use::Shown);
}

const std::vector<SystemFont>& Fonts::fallbacks_for(char32_t character) {
    const auto [usable, is_unknown] = fallbacks_.try_emplace(character);
    for (const SystemFont& other :
         is_unknown ? system_fonts_for(character) : std::vector<SystemFont>()) {
        const auto [entry, is_new] = fallback_bytes_.try_emplace(other);
        if (is_new) entry->second = read_font(other);
        if (!entry->second.empty()) usable->second.push_back(other);
    }
    return usable->second;
}

std::vector<GlyphSheet::FontFile> Fonts::files_for(Typeface typeface, char32_t character,
                                                   bool is_fallback) {
    if (!is_fallback) return {{file_of(typeface)}, {file_of(Typeface::Sans)}};
    std::vector<GlyphSheet::FontFile> files;
    for (const SystemFont& other : fallbacks_for(character))
        files.push_back({fallback_bytes_[other], other.index});
    return files;
}

void Fonts::want_characters_of(std::string_view text, Face face, GlyphDemand::Use use) {
    if (std::all_of(text.begin(), text.end(),
                    [](char c) { return static_cast<unsigned char>(c) < 0x80; }))
        return;
    for (const char32_t character : utf8::utf8to32(utf8::replace_invalid(std::string(text)))) {
        if (character >= 0x80 && character <= IM_UNICODE_CODEPOINT_MAX &&
            kSymbols.find(character) == std::u32string_view::npos)
            demand_.ask({face, character}, use);
    }
}

float Fonts::em(Face face) const {
    return face == Face::Code ? built_.code_size : kFaces[index_of(face)].size * built_.scale;
}

void Fonts::rasterise(const std::set<Glyph>& glyphs, int width) {
    ImGui::GetIO().Fonts->Clear();
    for (std::size_t i = 0; i < kFaces.size(); ++i) {
        const auto face = id_at<Face>(i);
        std::vector<ImWchar>& ranges = ranges_[i] = {0x20, 0x7E};
        std::set<SystemFont> others;
        for (const char32_t symbol : kSymbols)
            ranges.insert(ranges.end(), 2, static_cast<ImWchar>(symbol));
        for (const Glyph glyph : glyphs) {
            if (glyph.face != face) continue;
            ranges.insert(ranges.end(), 2, static_cast<ImWchar>(glyph.character));
            if (const auto found = fallbacks_.find(glyph.character); found != fallbacks_.end())
                others.insert(found->second.begin(), found->second.end());
        }
        ranges.push_back(0);
        const ImWchar* past_ascii = ranges.data() + 2;
        const float merged_size = std::round(em(face) * kInterLine);
        sizes_[i] = is_mono(kFaces[i].typeface) ? std::round(em(face) * kMonoLine) : merged_size;
        fonts_[i] = add(file_of(kFaces[i].typeface), 0, sizes_[i], ranges.data(), false);
        if (is_mono(kFaces[i].typeface))
            add(file_of(Typeface::Sans), 0, merged_size, past_ascii, true);
        for (const SystemFont& other : others)
            add(fallback_bytes_[other], other.index, merged_size, past_ascii, true);
    }
    std::vector<imgui::ExtraGlyph> extras;
    for (const auto [face, character] : glyphs) {
        if (const auto found = painted_.find({character, em(face)}); found != painted_.end())
            extras.push_back(
                {font(face), character, &found->second, std::round(size(face) * kAscent)});
    }
    atlas_size_ = imgui::build_font_atlas(width, extras);
}

bool Fonts::find_fallbacks(const std::set<Glyph>& glyphs) {
    bool found = false;
    for (const auto [face, character] : glyphs) {
        if (imgui::has_glyph(*font(face), character)) continue;
        if (!fallbacks_.contains(character)) found = !fallbacks_for(character).empty() || found;
        if (std::optional<PaintedGlyph> picture = paint_glyph(character, em(face))) {
            painted_[{character, em(face)}] = std::move(*picture);
            found = true;
        }
    }
    return found;
}

void Fonts::rebuild() {
    if (built_.scale != wanted_.scale) painted_.clear();
    built_ = wanted_;
    const auto area_of = [&](Face face) { return std::pow(double{em(face)} + 2, 2); };
    // Glyphs' sizes are known only once they are rasterised; if the guess was wrong, fewer are
    // tried.
    for (double room = 0.7 * most_side_ * most_side_;; room /= 2) {
        const std::set<Glyph>& glyphs = demand_.choose(room, area_of);
        const int usual_width = std::min(kUsualWidth, most_side_);
        rasterise(glyphs, usual_width);
        if (find_fallbacks(glyphs)) rasterise(glyphs, usual_width);
        if (atlas_size_[1] > most_side_ && usual_width < most_side_) rasterise(glyphs, most_side_);
        if (atlas_size_[1] > most_side_ && !glyphs.empty()) continue;
        missing_ =
            static_cast<std::size_t>(std::count_if(glyphs.begin(), glyphs.end(), [&](Glyph glyph) {
                return !imgui::has_glyph(*font(glyph.face), glyph.character);
            }));
        return;
    }
}

bool Fonts::begin_pass() {
    sheet_.resize(std::min(most_side_, wanted_.scale < 1.5F ? kUsualWidth : kMostSide));
    sheet_.begin_pass();
    const bool was_stale = is_stale();
    if (was_stale) rebuild();
    demand_.begin_pass();
    return was_stale;
}

}  // namespace interleave::ui
