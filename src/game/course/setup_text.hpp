#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Arguments and -D values, as they are typed on one line.
namespace interleave::game {

/// Split at spaces, except within single or double quotes.
[[nodiscard]] std::vector<std::string> split_words(std::string_view line);
/// The same, less any "-D".
[[nodiscard]] std::vector<std::string> split_defines(std::string_view line);
/// With quotes wherever `split_words` would need them.
[[nodiscard]] std::string join_words(const std::vector<std::string>& words);

}  // namespace interleave::game
