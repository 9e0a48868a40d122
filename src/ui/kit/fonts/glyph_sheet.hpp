#pragma once

#include <imgui.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "ui/kit/fonts/face.hpp"
#include "ui/kit/fonts/system_fonts.hpp"
#include "ui/kit/geometry.hpp"

struct FT_LibraryRec_;
struct FT_FaceRec_;

namespace interleave::ui {

/// A texture to which glyphs are added as they are first drawn. Before version 1.92, ImGui can only
/// build its atlas whole, which is far too slow for pictures whose every size depends on the room.
class GlyphSheet {
public:
    struct FontFile {
        /// They must outlive the sheet.
        std::string_view bytes;
        int index = 0;
    };
    /// The files to try for a character, best first: ours, or with `is_fallback`, the computer's.
    using FindFonts = std::function<std::vector<FontFile>(Typeface, char32_t, bool is_fallback)>;

    /// A part of the texture that the renderer has yet to be given.
    struct Patch {
        int x = 0;
        int y = 0;
        int width = 0;
        int height = 0;
        std::vector<ImU32> pixels;
    };

    explicit GlyphSheet(FindFonts find_fonts);

    /// Empties it, if the side is new.
    void resize(int side);
    [[nodiscard]] int side() const { return side_; }
    /// Empties it if it has filled up.
    void begin_pass();
    /// Something was not drawn for lack of room, which the next pass will have.
    [[nodiscard]] bool is_full() const { return is_full_ && !was_emptied_; }
    [[nodiscard]] std::vector<Patch> take_patches() { return std::exchange(patches_, {}); }
    [[nodiscard]] std::size_t missing_characters() const { return missing_; }

    /// How many bytes of `text` fit in `room`, and their width.
    [[nodiscard]] std::pair<std::size_t, float> measure(Face face, std::string_view text,
                                                        float room);
    /// `baseline` is where the text starts.
    void draw(ImDrawList& list, Face face, Point baseline, ImU32 colour, std::string_view text,
              float growth);

    /// The renderer's name for it.
    std::uintptr_t texture = 0;

private:
    struct Shape {
        FT_FaceRec_* font = nullptr;
        unsigned index = 0;
        float advance = 0;
        bool is_placed = false;
        /// In place of a font's.
        std::optional<PaintedGlyph> painted{};
        /// From the pen, and in the texture.
        Point offset{};
        Rect place{};
    };

    Shape& shape_of(Face face, char32_t character);
    /// Null if the file is no font.
    FT_FaceRec_* open(FontFile file);
    void place(Face face, Shape& shape);
    void empty();

    FindFonts find_fonts_;
    /// It owns the fonts too.
    std::unique_ptr<FT_LibraryRec_, void (*)(FT_LibraryRec_*)> library_;
    std::map<std::pair<const char*, int>, FT_FaceRec_*> fonts_;
    std::map<Glyph, Shape> shapes_;
    std::vector<Patch> patches_;
    int side_ = 0;
    /// Glyphs are put in rows: where the next goes, and the bottom of its row.
    int next_x_ = 0;
    int next_y_ = 0;
    int row_bottom_ = 0;
    bool is_full_ = false;
    bool was_emptied_ = false;
    std::size_t missing_ = 0;
};

}  // namespace interleave::ui
