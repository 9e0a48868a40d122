#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace interleave::ui {

struct SystemFont {
    std::filesystem::path file;
    /// Within a collection.
    int index = 0;

    auto operator<=>(const SystemFont&) const = default;
};

/// Installed fonts that may hold a character, best first.
[[nodiscard]] std::vector<SystemFont> system_fonts_for(char32_t character);

struct PaintedGlyph {
    int width = 0;
    int height = 0;
    /// Of its top left corner, from the pen on the baseline.
    int x = 0;
    int y = 0;
    int advance = 0;
    /// Row by row.
    std::vector<std::uint8_t> coverage;
};

/// A browser keeps its fonts to itself, but will paint with them. Empty anywhere else.
[[nodiscard]] std::optional<PaintedGlyph> paint_glyph(char32_t character, float pixels_per_em);

}  // namespace interleave::ui
