#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/read/environment.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/source.hpp"

namespace interleave::lang {

struct MacroUse {
    Span use;  ///< The name, through any closing parenthesis.
    std::string name;
    std::optional<Span> definition;  ///< The whole `#define`; empty for -D and built-in macros.
    bool takes_arguments = false;
};

struct Preprocessed {
    std::vector<Token> tokens;
    /// The user's, those from -D included.
    std::vector<std::string_view> macro_names;
    /// The outermost uses in code and in `#pragma omp`, in order.
    std::vector<MacroUse> uses;
    /// What `#ifdef`, `#ifndef` and `defined` asked about in the user's files, each once.
    std::vector<std::string> tested_names;
    std::vector<std::pair<Span, std::string>> warnings;
    /// What `tokens` and `macro_names` point into.
    std::shared_ptr<const std::deque<std::string>> texts;
};

/// C's preprocessor, on the main text of `source`. Each of the user's files that it includes is
/// appended to `source`, even if it then throws SourceError.
///
/// A token from a macro's body has the span of the whole use that the user wrote. One from an
/// argument keeps its own, so in `F(N)` what N expands to has the span of `N`.
[[nodiscard]] Preprocessed preprocess(Source& source, const Environment& environment);

/// The macros that some built-in headers define. Any thread may use them.
class HeaderMacros {
public:
    /// From lines such as `#include <stdio.h>`.
    explicit HeaderMacros(std::string includes);
    ~HeaderMacros();

    /// The tokens of a text with no directives, and no End token. They last as long as this does,
    /// and so must the text.
    [[nodiscard]] std::span<const Token> expanded(std::string_view lasting);
    /// Empty unless a header has an object-like macro of that name.
    [[nodiscard]] std::span<const Token> constant(std::string_view name);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// What an object-like macro of any built-in header expands to, with no End token;
/// empty if there is none of that name. The tokens last for ever, and their spans mean nothing.
[[nodiscard]] std::span<const Token> system_constant(std::string_view name);

}  // namespace interleave::lang
