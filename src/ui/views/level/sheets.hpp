#pragma once

#include <cstddef>
#include <string>

#include "ui/kit/markdown.hpp"

namespace interleave::ui {

/// Markdown that is never cut off: it takes smaller type, then two columns, then more sheets.
/// Draws one sheet, and gives how many there are.
std::size_t draw_sheet(Ui& ui, const std::string& text, Rect area, std::size_t sheet,
                       TextStyle style = {});

}  // namespace interleave::ui
