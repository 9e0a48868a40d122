#pragma once

#include <string>
#include <string_view>

namespace interleave::game {

/// Code as the editor can hold it: tabs become spaces that keep the indentation, or `\t` in a
/// literal.
[[nodiscard]] std::string without_tabs(std::string_view code);

}  // namespace interleave::game
