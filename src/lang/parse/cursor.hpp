#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lang/limits.hpp"
#include "lang/parse/ast.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang::parse {

enum class Mode : std::uint8_t { Level, C, Library };

/// The span is the gap where the token should be.
class MissingToken : public SourceError {
public:
    MissingToken(Span gap, std::string_view missing, std::string_view where);

    [[nodiscard]] bool is_semicolon() const { return is_semicolon_; }

private:
    bool is_semicolon_;
};

/// A position in a list of tokens.
class Cursor {
public:
    Cursor(std::vector<Token> tokens, Mode mode);

    [[nodiscard]] bool is_level() const { return mode_ == Mode::Level; }
    [[nodiscard]] bool in_library() const { return mode_ == Mode::Library; }

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(position + ahead, tokens_.size() - 1)];
    }
    /// The token's text, unless it is a keyword that this program uses as a name.
    [[nodiscard]] std::string_view word(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_name(std::size_t ahead = 0) const;
    /// How far ahead the token after the bracket that matches the one at `ahead` is.
    [[nodiscard]] std::size_t past_brackets(std::size_t ahead) const;
    [[nodiscard]] Span previous_span() const;
    [[nodiscard]] std::span<const Token> taken() const {
        return std::span(tokens_).first(position);
    }

    const Token& take();
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling, std::string_view where);
    ast::Name expect_name(std::string_view what);
    /// Takes the '}' that matches `open`, if it is next.
    bool closes(Span open);
    [[noreturn]] void fail_expected(std::string_view what, std::string suggestion) const;
    /// Counts one more level of nesting, which starts at the next token.
    [[nodiscard]] NestingGuard nest() { return {depth, limits::kNesting, peek().span}; }

    std::size_t position = 0;
    int depth = 0;

private:
    std::vector<Token> tokens_;
    Mode mode_;
    /// Keywords of C that levels could always use as names, and that this one does.
    std::set<std::string_view> freed_words_;
};

/// `what` ends in "is" or "are".
[[noreturn]] void refuse(Span span, std::string_view what, std::string suggestion);

}  // namespace interleave::lang::parse
