#pragma once

#include <filesystem>
#include <string>

#include "game/editing/text_buffer.hpp"
#include "ui/views/views.hpp"

/// What the desktop's file dialog and the page's have in common.
namespace interleave::ui {

/// With the first ending added, if it has none of them.
[[nodiscard]] std::string with_ending(const FileRequest& request, std::string name);
/// Takes its room off the bottom of `area`.
void draw_endings(Ui& ui, Rect& area, const FileRequest& request, game::TextBuffer& name);

/// Uses the file and closes the dialog; or leaves it open, with the cause in `problem`.
void use_file(Shell& shell, const FileRequest& request, const std::filesystem::path& path,
              std::string& problem);

}  // namespace interleave::ui
