#include "lang/read/highlight.hpp"

#include <algorithm>
#include <cstddef>

#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

constexpr std::string_view kKeywordsOfC =
    "auto break case const continue default do else enum extern for goto if inline register "
    "restrict return sizeof static struct switch typedef union volatile while _Alignas _Alignof "
    "_Atomic _Generic _Noreturn _Static_assert _Thread_local __thread";
constexpr std::string_view kTypesOfC =
    "bool char double float int long short signed unsigned void _Bool FILE";

Highlight role_of_c_name(const Token& before, const Token& token, const Token& next) {
    if (lists("NULL true false", token.text)) return Highlight::Literal;
    if (lists(kKeywordsOfC, token.text)) return Highlight::Keyword;
    if (lists(kTypesOfC, token.text) || before.is("struct") || before.is("union") ||
        before.is("enum"))
        return Highlight::Type;
    if (next.is("(")) return Highlight::Call;
    // Only a type's name can have another name straight after it.
    const bool declares = next.kind == TokenKind::Name && !next.starts_line && !before.is("define");
    return declares || token.text.ends_with("_t") ? Highlight::Type : Highlight::Plain;
}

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

std::vector<Highlight> highlight(std::string_view text, Dialect dialect) {
    std::vector<Highlight> roles(text.size(), Highlight::Plain);
    const std::vector<Token> tokens = lex(text);
    bool names_header = false;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const Token& before = i > 0 ? tokens[i - 1] : tokens.back();
        const bool is_name = token.kind == TokenKind::Name;
        Highlight role = is_name && dialect == Dialect::C
                             ? role_of_c_name(before, token, tokens[i + 1])
                             : role_of(token, tokens[i + 1]);
        names_header = names_header && !token.starts_line;
        if (names_header && role != Highlight::Comment) role = Highlight::Literal;
        if (before.starts_directive() && is_name && !token.starts_line) {
            role = Highlight::Keyword;
            names_header = token.is("include");
        }
        std::fill(roles.begin() + token.span.begin, roles.begin() + token.span.end, role);
    }
    return roles;
}

}  // namespace interleave::lang
