#include "ui/kit/fonts/system_fonts.hpp"

#ifdef _WIN32
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <utility>
#elif !defined(__EMSCRIPTEN__)
#include <fontconfig/fontconfig.h>
#endif

namespace interleave::ui {

#ifdef __EMSCRIPTEN__

/// In web/bridge.js. It fills five measures, in PaintedGlyph's order, and at most a square of
/// pixels.
extern "C" int page_paint_glyph(int character, int pixels, int side, int* measures,
                                std::uint8_t* coverage);

std::optional<PaintedGlyph> paint_glyph(char32_t character, float pixels_per_em) {
    const int pixels = static_cast<int>(std::lround(pixels_per_em));
    const int side = 3 * pixels;
    std::array<int, 5> measures{};
    std::vector<std::uint8_t> coverage(static_cast<std::size_t>(side * side));
    if (page_paint_glyph(static_cast<int>(character), pixels, side, measures.data(),
                         coverage.data()) == 0)
        return std::nullopt;
    const auto [width, height, x, y, advance] = measures;
    coverage.resize(static_cast<std::size_t>(width * height));
    coverage.shrink_to_fit();
    return PaintedGlyph{width, height, x, y, advance, std::move(coverage)};
}

#else

std::optional<PaintedGlyph> paint_glyph(char32_t /*character*/, float /*pixels_per_em*/) {
    return std::nullopt;
}

#endif

#if defined(__EMSCRIPTEN__)

std::vector<SystemFont> system_fonts_for(char32_t /*character*/) {
    return {};
}

#elif defined(_WIN32)

std::vector<SystemFont> system_fonts_for(char32_t character) {
    const wchar_t* windows = _wgetenv(L"WINDIR");
    const std::filesystem::path folder =
        std::filesystem::path(windows != nullptr ? windows : L"C:\\Windows") / "Fonts";
    if (character < 0x1100 || (character >= 0x2000 && character < 0x2E80))
        return {{folder / "segoeui.ttf"}, {folder / "seguisym.ttf"}};
    return {{folder / "malgun.ttf"}, {folder / "msyh.ttc"}, {folder / "YuGothR.ttc"}};
}

#else

std::vector<SystemFont> system_fonts_for(char32_t character) {
    static FcFontSet* const installed = [] {
        FcPattern* pattern = FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif"));
        FcConfigSubstitute(nullptr, pattern, FcMatchPattern);
        FcDefaultSubstitute(pattern);
        FcResult result{};
        FcFontSet* sorted = FcFontSort(nullptr, pattern, FcFalse, nullptr, &result);
        FcPatternDestroy(pattern);
        return sorted;
    }();
    for (int i = 0; installed != nullptr && i < installed->nfont; ++i) {
        const FcPattern* font = installed->fonts[i];
        FcCharSet* characters = nullptr;
        FcChar8* file = nullptr;
        FcBool has_outlines = FcFalse;
        int index = 0;
        FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
        FcPatternGetInteger(font, FC_INDEX, 0, &index);
        if (has_outlines == FcTrue &&
            FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, character) == FcTrue &&
            FcPatternGetString(font, FC_FILE, 0, &file) == FcResultMatch) {
            return {{reinterpret_cast<const char*>(file), index}};
        }
    }
    return {};
}

#endif

}  // namespace interleave::ui
