#pragma once

#include <span>
#include <string>
#include <vector>

namespace interleave::io {

/// Windows writes the names in a zip in its own code page, and does not say which. Gives them as
/// UTF-8 if together they look Japanese, Chinese, Korean or Russian, and nothing otherwise.
[[nodiscard]] std::vector<std::string> from_likely_code_page(std::span<const std::string> names);

}  // namespace interleave::io
