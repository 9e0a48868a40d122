#pragma once

#include <string>
#include <string_view>

namespace interleave::io {

/// Any bytes as one quoted cell of UTF-8, which no spreadsheet takes for a formula: not even one
/// that splits the row on ';' and so pays the quotes no heed.
[[nodiscard]] std::string csv_cell(std::string_view text);

}  // namespace interleave::io
