#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lang/read/lexer.hpp"

namespace interleave::lang {

struct Preprocessed {
    std::vector<Token> tokens;
    std::vector<std::string_view> macro_names;
};

/// Drops comments and `#include` lines, and expands `#define`s as C does. An expanded token carries
/// the span of the macro's use. Throws SourceError.
[[nodiscard]] Preprocessed preprocess(std::span<const Token> tokens);

}  // namespace interleave::lang
