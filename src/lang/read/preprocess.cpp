#include "lang/read/preprocess.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>

#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

void reject_if_foreign(const Token& token) {
    if (token.kind == TokenKind::UnclosedComment) {
        throw SourceError({token.span.begin, token.span.begin + 2}, "this comment is never closed",
                          "end it with */");
    }
    if (token.kind == TokenKind::Quoted) {
        throw SourceError(token.span, "the language has no strings or characters",
                          "use an int, or name the values with an enum");
    }
    if (token.kind == TokenKind::Stray) {
        const auto first = static_cast<unsigned char>(token.text.front());
        const std::string shown = first < ' ' || first == 0x7F ? fmt::format("with code {}", first)
                                                               : fmt::format("'{}'", token.text);
        throw SourceError(token.span, "unexpected character " + shown,
                          "remove it, or retype it as plain C");
    }
}

class Preprocessor {
public:
    Preprocessed run(std::span<const Token> tokens) {
        std::vector<Token> line;
        for (const Token& token : tokens) {
            if (token.kind == TokenKind::Comment) continue;
            if (token.starts_line) {
                take_line(line);
                line.clear();
            }
            line.push_back(token);
        }
        result_.tokens.push_back(tokens.back());
        return std::move(result_);
    }

private:
    void take_line(std::span<const Token> line) {
        if (line.empty()) return;
        const bool directive = line[0].is("#");
        if (directive && line.size() > 1 && line[1].is("include")) return;
        for (const Token& token : line) reject_if_foreign(token);
        if (directive) return define(line);
        for (const Token& token : line) expand(token, token.span);
    }

    void define(std::span<const Token> line) {
        const Span whole = line.front().span.through(line.back().span);
        if (line.size() < 2 || !line[1].is("define")) {
            throw SourceError(whole, "only #define and #include lines are understood",
                              "write a constant as #define N 3");
        }
        if (line.size() < 4 || line[2].kind != TokenKind::Name) {
            throw SourceError(whole, "#define needs a name and a value", "write #define N 3");
        }
        const Token& name = line[2];
        if (line[3].is("(") && line[3].span.begin == name.span.end) {
            throw SourceError(name.span, "a #define cannot take arguments", "write a function");
        }
        std::vector<Token> body(line.begin() + 3, line.end());
        if (body.back().is(";")) body.pop_back();
        if (!macros_.emplace(name.text, std::move(body)).second) {
            throw SourceError(name.span, fmt::format("'{}' is already defined", name.text),
                              "remove one of the two");
        }
        result_.macro_names.push_back(name.text);
    }

    void expand(Token token, Span use) {
        if (++tokens_seen_ > limits::kTokens) {
            throw SourceError(use,
                              fmt::format("the program has more than {} tokens", limits::kTokens),
                              "make it smaller");
        }
        const auto macro = macros_.find(token.text);
        if (macro == macros_.end() ||
            std::find(open_.begin(), open_.end(), token.text) != open_.end()) {
            token.span = use;
            result_.tokens.push_back(token);
            return;
        }
        const NestingGuard guard(depth_, limits::kNesting, use);
        open_.push_back(token.text);
        for (const Token& part : macro->second) expand(part, use);
        open_.pop_back();
    }

    Preprocessed result_;
    std::map<std::string_view, std::vector<Token>> macros_;
    std::vector<std::string_view> open_;  // A macro is not expanded inside itself.
    std::size_t tokens_seen_ = 0;
    int depth_ = 0;
};

}  // namespace

Preprocessed preprocess(std::span<const Token> tokens) {
    return Preprocessor().run(tokens);
}

}  // namespace interleave::lang
