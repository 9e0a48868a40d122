#include "ui/kit/fonts/glyph_sheet.hpp"

#include <ft2build.h>
#include <utf8.h>
#include FT_FREETYPE_H

#include <algorithm>
#include <cmath>
#include <iterator>
#include <new>
#include <string>

#include "ui/kit/imgui_versions.hpp"

namespace interleave::ui {
namespace {

FT_Library new_library() {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
    return library;
}

bool load_glyph(FT_Face font, Face face, unsigned index, FT_Int32 flags) {
    // An icon is not to be pulled out of shape by hinting.
    const FT_Int32 hinting =
        typeface_of(face) == Typeface::Icons ? FT_LOAD_NO_HINTING : FT_LOAD_TARGET_LIGHT;
    return font != nullptr &&
           FT_Set_Pixel_Sizes(font, 0, static_cast<FT_UInt>(pixels_of(face))) == 0 &&
           FT_Load_Glyph(font, index, flags | hinting | FT_LOAD_NO_BITMAP) == 0;
}

PaintedGlyph rendered(FT_Face font, Face face, unsigned index) {
    if (!load_glyph(font, face, index, FT_LOAD_RENDER)) return {};
    const FT_Bitmap& bitmap = font->glyph->bitmap;
    PaintedGlyph glyph{static_cast<int>(bitmap.width),
                       static_cast<int>(bitmap.rows),
                       font->glyph->bitmap_left,
                       -font->glyph->bitmap_top,
                       0,
                       {}};
    for (std::ptrdiff_t y = 0; y < glyph.height; ++y)
        std::copy_n(bitmap.buffer + y * bitmap.pitch, glyph.width,
                    std::back_inserter(glyph.coverage));
    return glyph;
}

/// Calls `visit` with each character and its offset, until it gives false. Gives where it stopped.
template <typename Visit>
std::size_t for_each_character(std::string_view text, const Visit& visit) {
    const bool is_valid = utf8::is_valid(text.begin(), text.end());
    for (const char* at = text.data(); at != text.data() + text.size();) {
        const auto offset = static_cast<std::size_t>(at - text.data());
        if (!visit(is_valid ? utf8::unchecked::next(at) : static_cast<unsigned char>(*at++)))
            return offset;
    }
    return text.size();
}

}  // namespace

GlyphSheet::GlyphSheet(FindFonts find_fonts)
    : find_fonts_(std::move(find_fonts)),
      library_(new_library(), [](FT_Library library) { FT_Done_FreeType(library); }) {}

void GlyphSheet::empty() {
    shapes_.clear();
    patches_.clear();
    next_x_ = next_y_ = row_bottom_ = 0;
    missing_ = 0;
}

void GlyphSheet::resize(int side) {
    if (std::exchange(side_, side) != side) empty();
}

void GlyphSheet::begin_pass() {
    was_emptied_ = std::exchange(is_full_, false);
    if (was_emptied_) empty();
}

FT_Face GlyphSheet::open(FontFile file) {
    const auto [entry, is_new] = fonts_.try_emplace({file.bytes.data(), file.index});
    if (is_new && FT_New_Memory_Face(
                      library_.get(), reinterpret_cast<const FT_Byte*>(file.bytes.data()),
                      static_cast<FT_Long>(file.bytes.size()), file.index, &entry->second) != 0)
        entry->second = nullptr;
    return entry->second;
}

GlyphSheet::Shape& GlyphSheet::shape_of(Face face, char32_t character) {
    const auto [entry, is_new] = shapes_.try_emplace({face, character});
    Shape& shape = entry->second;
    if (!is_new) return shape;
    const auto look_for = [&](char32_t wanted, bool is_fallback) {
        return std::ranges::any_of(
            find_fonts_(typeface_of(face), wanted, is_fallback), [&](FontFile file) {
                shape.font = open(file);
                shape.index = shape.font != nullptr ? FT_Get_Char_Index(shape.font, wanted) : 0;
                return shape.index != 0;
            });
    };
    if (!look_for(character, false) && !look_for(character, true)) {
        if (std::optional<PaintedGlyph> picture = paint_glyph(character, pixels_of(face))) {
            shape.advance = real(picture->advance);
            shape.painted = std::move(picture);
            return shape;
        }
        ++missing_;
        look_for(U'?', false);
    }
    if (load_glyph(shape.font, face, shape.index, 0))
        shape.advance = std::round(real(shape.font->glyph->advance.x) / 64);
    return shape;
}

void GlyphSheet::place(Face face, Shape& shape) {
    shape.is_placed = true;
    const PaintedGlyph glyph =
        shape.painted ? *shape.painted : rendered(shape.font, face, shape.index);
    if (glyph.width == 0) return;
    // A clear border, so that nothing of a neighbour shows when it is scaled.
    Patch patch{0, 0, glyph.width + 2, glyph.height + 2, {}};
    if (next_x_ + patch.width > side_) {
        next_x_ = 0;
        next_y_ = row_bottom_;
    }
    if (patch.width > side_ || next_y_ + patch.height > side_) {
        is_full_ = true;
        return;
    }
    patch.x = std::exchange(next_x_, next_x_ + patch.width);
    patch.y = next_y_;
    row_bottom_ = std::max(row_bottom_, next_y_ + patch.height);
    patch.pixels.assign(static_cast<std::size_t>(patch.width) * patch.height,
                        IM_COL32(255, 255, 255, 0));
    for (std::ptrdiff_t y = 0; y < patch.height - 2; ++y) {
        for (std::ptrdiff_t x = 0; x < patch.width - 2; ++x)
            patch.pixels[(y + 1) * patch.width + x + 1] =
                IM_COL32(255, 255, 255, glyph.coverage[y * glyph.width + x]);
    }
    shape.offset = {real(glyph.x - 1), real(glyph.y - 1)};
    shape.place = {real(patch.x), real(patch.y), real(patch.width), real(patch.height)};
    patches_.push_back(std::move(patch));
}

std::pair<std::size_t, float> GlyphSheet::measure(Face face, std::string_view text, float room) {
    float width = 0;
    const std::size_t length = for_each_character(text, [&](char32_t character) {
        const float advance = shape_of(face, character).advance;
        const bool fits = width + advance <= room;
        width += fits ? advance : 0;
        return fits;
    });
    return {length, width};
}

void GlyphSheet::draw(ImDrawList& list, Face face, Point baseline, ImU32 colour,
                      std::string_view text, float growth) {
    const float size = pixels_of(face) * growth;
    if (baseline.y + size < list.GetClipRectMin().y ||
        baseline.y - 2 * size > list.GetClipRectMax().y)
        return;
    imgui::push_texture(list, texture);
    for_each_character(text, [&](char32_t character) {
        Shape& shape = shape_of(face, character);
        if (!shape.is_placed) place(face, shape);
        const Point corner = baseline + shape.offset * growth;
        const float per_pixel = 1 / real(side_);
        list.PrimReserve(6, 4);
        list.PrimRectUV(corner, corner + Point{shape.place.w, shape.place.h} * growth,
                        shape.place.min() * per_pixel, shape.place.max() * per_pixel, colour);
        baseline.x += shape.advance * growth;
        return baseline.x < list.GetClipRectMax().x;
    });
    imgui::pop_texture(list);
}

}  // namespace interleave::ui
