#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lang/text/source.hpp"

namespace interleave::lang {

enum class TokenKind : std::uint8_t {
    Name,
    Number,
    Symbol,
    Comment,
    UnclosedComment,
    Quoted,
    Stray,
    End
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text;
    Span span;
    bool starts_line = false;

    [[nodiscard]] bool is(std::string_view spelling) const { return text == spelling; }
};

/// Splits any text into tokens, comments included, ending with an End token. It never fails, so
/// that broken code can still be coloured; `preprocess` rejects what is not part of the language.
[[nodiscard]] std::vector<Token> lex(std::string_view text);

}  // namespace interleave::lang
