#pragma once

#include <string_view>

namespace interleave::ui {

/// The bytes of a file built into the program, such as "themes/dark.json".
[[nodiscard]] std::string_view asset(std::string_view name);

}  // namespace interleave::ui
