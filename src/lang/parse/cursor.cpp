#include "lang/parse/cursor.hpp"

#include <fmt/format.h>

#include <utility>

#include "lang/parse/slide_tokens.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

/// C23's own attributes, such as `[[maybe_unused]]`, change nothing in a run.
void drop_standard_attributes(std::vector<Token>& tokens) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        if (!tokens[at].is("[") || at + 1 == tokens.size() || !tokens[at + 1].is("[")) {
            tokens[kept++] = tokens[at];
            continue;
        }
        const Span open = tokens[at].span;
        for (at += 2; at + 1 < tokens.size() && !tokens[at].is("]"); ++at) {
            if (tokens[at].is(":"))
                throw SourceError(open, "a compiler's own attribute in '[[ ]]' is not supported",
                                  "remove it");
        }
        if (++at >= tokens.size() || !tokens[at].is("]"))
            throw SourceError(open, "this '[[' is never closed", "add the matching ']]'");
    }
    tokens.resize(kept);
}

}  // namespace

MissingToken::MissingToken(Span gap, std::string_view missing, std::string_view where)
    : SourceError(gap, fmt::format("expected '{}' {}", missing, where),
                  fmt::format("add '{}' here", missing)),
      is_semicolon_(missing == ";") {}

Cursor::Cursor(std::vector<Token> tokens, Mode mode) : tokens_(std::move(tokens)), mode_(mode) {
    if (!is_level()) {
        drop_standard_attributes(tokens_);
        return;
    }
    drop_slide_marks(tokens_);
    freed_words_ = keywords_used_as_names(tokens_);
}

std::string_view Cursor::word(std::size_t ahead) const {
    const std::string_view text = peek(ahead).text;
    return freed_words_.contains(text) ? "" : text;
}

bool Cursor::at_name(std::size_t ahead) const {
    if (peek(ahead).kind != TokenKind::Name) return false;
    const std::string_view text = word(ahead);
    if (!is_level()) return !is_c_keyword(text);
    return !is_reserved(text) && (!is_c_keyword(text) || type_named(text));
}

Span Cursor::previous_span() const {
    return position == 0 ? Span{} : tokens_[position - 1].span;
}

const Token& Cursor::take() {
    const Token& token = peek();
    if (token.kind != TokenKind::End) ++position;
    return token;
}

bool Cursor::accept(std::string_view spelling) {
    if (word() != spelling) return false;
    take();
    return true;
}

void Cursor::expect(std::string_view spelling, std::string_view where) {
    if (accept(spelling)) return;
    // The gap is where the fix goes; the next token may be lines away.
    const std::uint32_t gap = previous_span().end;
    throw MissingToken({gap, gap}, spelling, where);
}

ast::Name Cursor::expect_name(std::string_view what) {
    if (!at_name())
        fail_expected(what, "a name starts with a letter, and is not a keyword or a #define");
    const Token& token = take();
    return {token.text, token.span};
}

bool Cursor::closes(Span open) {
    if (peek().kind == TokenKind::End) {
        throw SourceError(open, "this '{' is never closed", "add the matching '}'");
    }
    return accept("}");
}

std::size_t Cursor::past_brackets(std::size_t ahead) const {
    for (int open = 0; peek(ahead).kind != TokenKind::End;) {
        const Token& token = peek(ahead++);
        open += token.is("(") ? 1 : (token.is(")") ? -1 : 0);
        if (open <= 0) break;
    }
    return ahead;
}

void Cursor::fail_expected(std::string_view what, std::string suggestion) const {
    const bool at_end = peek().kind == TokenKind::End;
    const std::string found = at_end ? "the end of the code" : fmt::format("'{}'", peek().text);
    throw SourceError(at_end ? previous_span() : peek().span,
                      fmt::format("expected {}, found {}", what, found), std::move(suggestion));
}

void refuse(Span span, std::string_view what, std::string suggestion) {
    throw SourceError(span, fmt::format("{} not supported", what), std::move(suggestion));
}

}  // namespace interleave::lang::parse
