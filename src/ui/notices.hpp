#pragma once

#include <span>
#include <vector>

#include "ui/shell.hpp"

namespace interleave::ui {

/// The first of them, wherever it covers least of `clear`. Draw it first, so that it gets Escape.
void draw_notices(Ui& ui, std::vector<Notice>& notices, std::span<const Rect> clear);
/// What may follow kStandIn.
void draw_key_prompt(Ui& ui);

}  // namespace interleave::ui
