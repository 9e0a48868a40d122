#include "lang/read/highlight.hpp"

#include <algorithm>
#include <cstddef>

#include "lang/read/lexer.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

/// Type names and most keywords are free for other uses, so the next token decides.
Highlight role_of_name(const Token& token, const Token& next) {
    if (truth_named(token.text)) return Highlight::Literal;
    if (is_reserved(token.text)) return Highlight::Keyword;
    const bool before_name = next.kind == TokenKind::Name;
    if (type_named(token.text) && before_name) return Highlight::Type;
    if ((is_contextual_keyword(token.text) || is_ignored_prefix(token.text)) &&
        (before_name || next.is("{") || next.is("("))) {
        return Highlight::Keyword;
    }
    return next.is("(") ? Highlight::Call : Highlight::Plain;
}

Highlight role_of(const Token& token, const Token& next) {
    switch (token.kind) {
        case TokenKind::Name: return role_of_name(token, next);
        case TokenKind::Number:
        case TokenKind::Character:
        case TokenKind::String: return Highlight::Literal;
        case TokenKind::Comment:
        case TokenKind::UnclosedComment: return Highlight::Comment;
        default: return token.is("#") ? Highlight::Keyword : Highlight::Punctuation;
    }
}

}  // namespace

std::vector<Highlight> highlight(std::string_view text) {
    std::vector<Highlight> roles(text.size(), Highlight::Plain);
    const std::vector<Token> tokens = lex(text);
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const Span span = tokens[i].span;
        const bool names_directive = i > 0 && tokens[i - 1].starts_directive() &&
                                     tokens[i].kind == TokenKind::Name && !tokens[i].starts_line;
        std::fill(roles.begin() + span.begin, roles.begin() + span.end,
                  names_directive ? Highlight::Keyword : role_of(tokens[i], tokens[i + 1]));
    }
    return roles;
}

}  // namespace interleave::lang
