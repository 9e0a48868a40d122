#pragma once

#include <vector>

#include "ui/kit/widgets.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {

/// The commands that work on every screen. Their keys work with the menu closed too.
[[nodiscard]] std::vector<Button> menu_items(Shell& shell);

}  // namespace interleave::ui
