#pragma once

#include <imgui.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfloat>
#include "lang/ids.hpp"
#include "ui/kit/fonts/glyph_demand.hpp"
#include "ui/kit/fonts/glyph_sheet.hpp"
#include "ui/kit/fonts/system_fonts.hpp"

namespace interleave::ui {

/// The embedded fonts, rasterised at exactly the sizes drawn, so that text is sharp at any zoom.
/// The atlas holds ASCII, the game's symbols, and as much as fits of what has been asked for.
/// Sized faces are on a sheet of their own.
class Fonts {
public:
    Fonts();
    Fonts(const Fonts&) = delete;
    Fonts& operator=(const Fonts&) = delete;

    /// What the next atlas should be.
    void want_scale(float scale) { wanted_.scale = scale; }
    /// Face::Code is sized to fit; in pixels per em.
    void want_code_size(float pixels) { wanted_.code_size = pixels; }

    /// For a renderer that has no textures yet, and takes none with a side over `most_side`.
    void start_afresh(int most_side) {
        most_side_ = std::min(most_side, kMostSide);
        built_ = {0, 0};
        sheet_.resize(0);
    }

    [[nodiscard]] bool is_stale() const {
        return wanted_ != built_ || demand_.is_unmet() || sheet_.is_full();
    }
    [[nodiscard]] float code_size() const { return built_.code_size; }
    /// Builds the atlas again if it is stale, and says whether it did.
    bool begin_pass();

    [[nodiscard]] GlyphSheet& sheet() { return sheet_; }

    /// The height of a line with no leading.
    [[nodiscard]] float size(Face face) const;
    /// How many bytes of `text` fit in `room`, and their width.
    [[nodiscard]] std::pair<std::size_t, float> measure(Face face, std::string_view text,
                                                        float room = FLT_MAX);
    /// `at` is the top left. Only a sized face can be given a `growth`.
    void draw(ImDrawList& list, Face face, Point at, ImU32 colour, std::string_view text,
              float growth = 1);
    /// Characters asked for that no font has, or for which the atlas has no room.
    [[nodiscard]] std::size_t missing_characters() const {
        return missing_ + demand_.left_out() + sheet_.missing_characters();
    }
    [[nodiscard]] std::array<int, 2> atlas_size() const { return atlas_size_; }

private:
    struct Recipe {
        float scale = 1;
        float code_size = 14;

        bool operator==(const Recipe&) const = default;
    };

    /// Such an atlas takes 64 MiB.
    static constexpr int kMostSide = 4096;

    [[nodiscard]] ImFont* font(Face face) const { return fonts_[index_of(face)]; }
    void want_characters_of(std::string_view text, Face face, GlyphDemand::Use use);
    /// The installed fonts that have it, once they have been read.
    const std::vector<SystemFont>& fallbacks_for(char32_t character);
    [[nodiscard]] std::vector<GlyphSheet::FontFile> files_for(Typeface typeface, char32_t character,
                                                              bool is_fallback);
    [[nodiscard]] float em(Face face) const;
    void rebuild();
    void rasterise(const std::set<Glyph>& glyphs, int width);
    /// Reads an installed font for each character that the atlas lacks, or has it painted. True if
    /// it found any.
    bool find_fallbacks(const std::set<Glyph>& glyphs);

    Recipe wanted_;
    Recipe built_{0, 0};
    GlyphDemand demand_;
    int most_side_ = kMostSide;
    std::array<int, 2> atlas_size_{};
    /// For each character that our own fonts lack, where to look.
    std::map<char32_t, std::vector<SystemFont>> fallbacks_;
    std::map<SystemFont, std::string> fallback_bytes_;
    /// By character and size.
    std::map<std::pair<char32_t, float>, PaintedGlyph> painted_;
    /// ImGui keeps pointers into these.
    std::array<std::vector<ImWchar>, index_of(Face::Count)> ranges_;
    std::array<ImFont*, index_of(Face::Count)> fonts_{};
    std::array<float, index_of(Face::Count)> sizes_{};
    std::size_t missing_ = 0;
    GlyphSheet sheet_;
};

}  // namespace interleave::ui
