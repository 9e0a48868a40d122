#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lang/read/environment.hpp"
#include "lang/text/source.hpp"

namespace interleave::lang {

enum class TokenKind : std::uint8_t {
    Name,
    Number,  ///< Whatever starts like one; see `read_number`.
    Symbol,
    Comment,
    UnclosedComment,
    Character,  ///< With its prefix and quotes, and escapes as written. So is a String.
    String,
    Stray,
    Pragma,  ///< From `preprocess` alone: `#pragma omp`, whose tokens run up to a PragmaEnd.
    PragmaEnd,
    End
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string_view text;
    Span span;
    bool starts_line = false;
    bool from_macro = false;
    bool follows_space = false;
    /// A macro's name that was met inside its own expansion stays a name for good.
    bool never_expands = false;

    [[nodiscard]] bool is(std::string_view spelling) const { return text == spelling; }
    [[nodiscard]] bool starts_directive() const { return starts_line && is("#"); }
    [[nodiscard]] bool lacks_closing_quote() const;
};

/// Splits any text into tokens, comments included, ending with an End token. It never fails, so
/// that broken code can still be coloured; `preprocess` rejects what is not part of the language.
///
/// A backslash at the end of a line joins it to the next, except after `//` in a level. Tokens
/// point into `text`, so one that crosses such a join still holds it; `preprocess` takes it out.
[[nodiscard]] std::vector<Token> lex(std::string_view text, Dialect dialect = Dialect::C);

/// The tokens on one line, with a space wherever there was any.
[[nodiscard]] std::string spelling_of(std::span<const Token> tokens);

}  // namespace interleave::lang
