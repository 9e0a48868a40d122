#include "lang/parse/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "lang/library/library.hpp"
#include "lang/parse/slide_tokens.hpp"
#include "lang/text/source_error.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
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

Parser::Parser(std::vector<Token> tokens, Mode mode, ast::File& file)
    : tokens_(std::move(tokens)), mode_(mode), file_(file) {
    if (!is_level()) {
        drop_standard_attributes(tokens_);
        return;
    }
    drop_slide_marks(tokens_);
    freed_words_ = keywords_used_as_names(tokens_);
}

void Parser::parse_file() {
    while (peek().kind != TokenKind::End) parse_file_item();
}

const Token& Parser::peek(std::size_t ahead) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

std::string_view Parser::word(std::size_t ahead) const {
    const std::string_view text = peek(ahead).text;
    return freed_words_.contains(text) ? "" : text;
}

bool Parser::at_name(std::size_t ahead) const {
    if (peek(ahead).kind != TokenKind::Name) return false;
    const std::string_view text = word(ahead);
    if (!is_level()) return !is_c_keyword(text);
    return !is_reserved(text) && (!is_c_keyword(text) || type_named(text));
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
    if (word() != spelling) return false;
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
    if (!at_name())
        fail_expected(what, "a name starts with a letter, and is not a keyword or a #define");
    const Token& token = take();
    return {token.text, token.span};
}

bool Parser::closes(Span open) {
    if (peek().kind == TokenKind::End) {
        throw SourceError(open, "this '{' is never closed", "add the matching '}'");
    }
    return accept("}");
}

std::size_t Parser::past_brackets(std::size_t ahead) const {
    for (int open = 0; peek(ahead).kind != TokenKind::End;) {
        const Token& token = peek(ahead++);
        open += token.is("(") ? 1 : (token.is(")") ? -1 : 0);
        if (open <= 0) break;
    }
    return ahead;
}

void Parser::fail_expected(std::string_view what, std::string suggestion) const {
    const bool at_end = peek().kind == TokenKind::End;
    const std::string found = at_end ? "the end of the code" : fmt::format("'{}'", peek().text);
    throw SourceError(at_end ? previous_span() : peek().span,
                      fmt::format("expected {}, found {}", what, found), std::move(suggestion));
}

void Parser::refuse(Span span, std::string_view what, std::string suggestion) {
    throw SourceError(span, fmt::format("{} not supported", what), std::move(suggestion));
}

void Parser::note_name(std::string_view name, NameKind kind) {
    names_.back()[name] = kind;
}

bool Parser::is_typedef(std::string_view name) const {
    for (auto scope = names_.rbegin(); scope != names_.rend(); ++scope) {
        if (const auto found = scope->find(name); found != scope->end())
            return found->second == NameKind::Typedef;
    }
    return library::has_type(name);
}

ast::Stmt Parser::generate(std::string code, Span span, std::vector<ast::Stmt> statements,
                           std::vector<ast::Expr> values) {
    std::vector<Token> tokens = lex(file_.texts.emplace_back(std::move(code)));
    for (Token& token : tokens) token.span = span;
    Parser inner(std::move(tokens), Mode::Library, file_);
    inner.depth_ = depth_;
    inner.is_generating_ = true;
    inner.statement_holes_.assign(std::move_iterator(statements.rbegin()),
                                  std::move_iterator(statements.rend()));
    inner.value_holes_.assign(std::move_iterator(values.rbegin()),
                              std::move_iterator(values.rend()));
    return inner.parse_statement();
}

}  // namespace interleave::lang
