#include "lang/parse/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "lang/text/source_error.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

ast::File Parser::parse_file() {
    ast::File file;
    while (peek().kind != TokenKind::End) parse_file_item(file);
    return file;
}

const Token& Parser::peek(std::size_t ahead) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

Span Parser::previous_span() const {
    return position_ == 0 ? Span{} : tokens_[position_ - 1].span;
}

const Token& Parser::take() {
    const Token& token = peek();
    if (token.kind != TokenKind::End) ++position_;
    return token;
}

bool Parser::accept(std::string_view spelling) {
    if (!peek().is(spelling)) return false;
    take();
    return true;
}

void Parser::expect(std::string_view spelling, std::string_view where) {
    if (accept(spelling)) return;
    // The gap is where the fix goes; the next token may be lines away.
    const std::uint32_t gap = previous_span().end;
    throw SourceError({gap, gap}, fmt::format("expected '{}' {}", spelling, where),
                      fmt::format("add '{}' here", spelling));
}

ast::Name Parser::expect_name(std::string_view what) {
    if (peek().kind != TokenKind::Name || is_reserved(peek().text)) {
        fail_expected(what, "a name starts with a letter, and is not a keyword or a #define");
    }
    const Token& token = take();
    return {token.text, token.span};
}

bool Parser::closes(Span open) {
    if (peek().kind == TokenKind::End) {
        throw SourceError(open, "this '{' is never closed", "add the matching '}'");
    }
    return accept("}");
}

void Parser::fail_expected(std::string_view what, std::string suggestion) const {
    const bool at_end = peek().kind == TokenKind::End;
    const std::string found = at_end ? "the end of the code" : fmt::format("'{}'", peek().text);
    throw SourceError(at_end ? previous_span() : peek().span,
                      fmt::format("expected {}, found {}", what, found), std::move(suggestion));
}

}  // namespace interleave::lang
