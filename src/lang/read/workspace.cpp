#include "lang/read/workspace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lang/limits.hpp"
#include "lang/read/literals.hpp"
#include "lang/read/read_limits.hpp"
#include "lang/read/spliced_text.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

Workspace::Workspace(const Environment& environment)
    : environment_(environment), texts_(std::make_shared<std::deque<std::string>>()) {
    result_.texts = texts_;
}

std::string_view Workspace::keep(std::string text) {
    return texts_->emplace_back(std::move(text));
}

std::vector<Token> Workspace::tokens_of(std::string_view kept) {
    std::vector<Token> tokens = lex(kept, environment_.dialect);
    std::erase_if(tokens, [](const Token& token) { return token.kind == TokenKind::Comment; });
    for (Token& token : tokens) {
        if (token.text.find('\n') != std::string_view::npos)
            token.text = keep(std::string(SplicedText(token.text).joined()));
    }
    return tokens;
}

std::vector<Token> Workspace::tokens_at(Span span, std::string text) {
    std::vector<Token> tokens = tokens_of(keep(std::move(text)));
    tokens.pop_back();
    for (Token& token : tokens) {
        spend(token, span);
        token.span = span;
        token.starts_line = false;
    }
    return tokens;
}

void Workspace::spend(const Token& token, Span blamed) {
    spent_ += 1 + token.text.size() / limits::kBytesPerToken;
    if (spent_ <= limits::kTokens) return;
    throw SourceError(blamed, fmt::format("the program has more than {} tokens", limits::kTokens),
                      "make it smaller");
}

void Workspace::warn(Span span, std::string message) {
    if (result_.warnings.size() < limits::kPreprocessorWarnings)
        result_.warnings.emplace_back(span, std::move(message));
}

void Workspace::note_tested(std::string_view name) {
    if (tested_.insert(name).second) result_.tested_names.emplace_back(name);
}

void reject_if_foreign(const Token& token) {
    if (token.kind == TokenKind::UnclosedComment) {
        const Span opening{token.span.begin, std::min(token.span.begin + 2, token.span.end)};
        throw SourceError(opening, "this comment is never closed", "end it with */");
    }
    require_closing_quote(token);
    if (token.kind != TokenKind::Stray) return;
    const auto first = static_cast<unsigned char>(token.text.front());
    const std::string shown = first < ' ' || first == 0x7F ? fmt::format("with code {}", first)
                                                           : fmt::format("'{}'", token.text);
    const char* suggestion = "remove it, or retype it as plain C";
    if (token.is("\u201C") || token.is("\u201D") || token.is("\u201E"))
        suggestion = "retype this curly quote as a straight one: \"";
    if (token.is("\u2018") || token.is("\u2019"))
        suggestion = "retype this curly quote as a straight one: '";
    throw SourceError(token.span, "unexpected character " + shown, suggestion);
}

}  // namespace interleave::lang
