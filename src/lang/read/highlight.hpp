#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lang/read/environment.hpp"

namespace interleave::lang {

enum class Highlight : std::uint8_t { Plain, Keyword, Type, Literal, Call, Comment, Punctuation };

/// The role of each byte of `text`, which need not be a valid program.
[[nodiscard]] std::vector<Highlight> highlight(std::string_view text,
                                               Dialect dialect = Dialect::Level);

}  // namespace interleave::lang
