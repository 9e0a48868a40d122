#pragma once

#include <string>

#include "game/editing/text_buffer.hpp"
#include "ui/views/views.hpp"

/// The name being typed for a file, and the choice of its ending.
namespace interleave::ui {

/// With the first ending added, if it has none of them.
[[nodiscard]] std::string with_ending(const FileRequest& request, std::string name);
/// Takes its room off the bottom of `area`.
void draw_endings(Ui& ui, Rect& area, const FileRequest& request, game::TextBuffer& name);

}  // namespace interleave::ui
