#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lang/read/lexer.hpp"

/// What is learnt from a level's tokens before, or in place of, parsing them.
namespace interleave::lang {

/// Takes out the numbers that a slide puts before its lines.
void drop_slide_marks(std::vector<Token>& tokens);

/// The keywords of C that the program declares as names, as levels have always been free to.
[[nodiscard]] std::set<std::string_view> keywords_used_as_names(std::span<const Token> tokens);

/// The line as C would write it; empty if it does not look like pseudocode.
[[nodiscard]] std::optional<std::string> pseudocode_as_c(std::string_view line);

}  // namespace interleave::lang
