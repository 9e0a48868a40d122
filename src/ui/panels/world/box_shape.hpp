#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "ui/panels/stage.hpp"

namespace interleave::ui {

/// One box of the memory picture, measured. It draws itself wherever it is put.
class BoxShape {
public:
    BoxShape(Ui& ui, const Stage& stage, const game::Box& box, bool is_roomy);

    [[nodiscard]] Point size() const { return size_; }
    /// These take where the box has been put.
    [[nodiscard]] Rect value_place(Rect place, std::size_t row, std::size_t column) const;
    /// A row, or else the title.
    [[nodiscard]] Rect row_place(Rect place, std::optional<std::size_t> row) const;
    void draw(Rect place) const;

private:
    [[nodiscard]] std::string text_of(const game::BoxValue& value) const;
    [[nodiscard]] float width_of(const game::BoxValue& value) const;
    [[nodiscard]] std::string footer() const;
    [[nodiscard]] std::string help() const;
    void draw_title(Rect bar) const;
    void draw_value(Rect cell, const game::BoxValue& value) const;

    Ui& ui_;
    const Stage& stage_;
    const game::Box& box_;
    Face face_;
    Face label_face_;
    float row_height_;
    float title_height_ = 0;
    float label_width_ = 0;
    /// Rows of several values share these, so that they line up.
    std::vector<float> column_widths_;
    Point size_;
};

}  // namespace interleave::ui
