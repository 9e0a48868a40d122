#pragma once

#include <optional>
#include <span>
#include <vector>

#include "game/causes/gap_question.hpp"
#include "ui/kit/code_text.hpp"
#include "ui/kit/widgets.hpp"

namespace interleave::ui {

/// Parts of a program side by side, as large as they fit, with places to point at.
class CodeSheet {
public:
    CodeSheet(const lang::Program& program, std::span<const lang::Span> parts);

    void draw(Ui& ui, Rect area);
    /// The same with the question's places marked. While it is open, a click or the keys choose
    /// one.
    void draw(Ui& ui, Rect area, const game::GapQuestion& question, bool is_open);

    std::optional<game::CodePlace> chosen;

private:
    struct PlacedRow {
        CodeRow row;
        /// Of the source, also where the row continues it.
        int line = 0;
        /// From the top left of the sheet.
        Rect box;
    };
    struct Layout {
        Face face = Face::Mono;
        std::vector<PlacedRow> rows;
        std::vector<Rect> panels;
        Point size;
        bool wraps = false;
    };

    [[nodiscard]] Layout lay_out(Ui& ui, Point room, float pixels, int columns,
                                 bool has_places) const;
    void fit(Ui& ui, Point room, bool has_places);
    /// Gives the top left of the sheet.
    Point draw_code(Ui& ui, Scroll& scroll, Rect area, bool has_places);
    void take_keys(Ui& ui, const game::GapQuestion& question);

    CodeText code_;
    std::vector<lang::Span> parts_;
    Layout layout_;
    Rect fitted_to_;
};

}  // namespace interleave::ui
