#pragma once

#include <deque>
#include <memory>
#include <optional>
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

}  // namespace interleave::lang
