#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lang/text/source.hpp"

/// The places to fill in, in code that is otherwise fixed.
namespace interleave::level {

/// Each starts a comment on a line of its own.
constexpr std::string_view kBlankBegins = "// >>>";
constexpr std::string_view kBlankEnds = "// <<<";

/// The lines between each pair of marks, less the last line break.
[[nodiscard]] std::vector<lang::Span> find_blanks(std::string_view code);
/// All the rest.
[[nodiscard]] std::string frame_of(std::string_view code);

}  // namespace interleave::level
