#pragma once

#include <span>

#include "lang/parse/ast.hpp"
#include "lang/read/preprocess.hpp"

/// Tokens to a syntax tree. These throw SourceError at the first mistake.
namespace interleave::lang::parse {

[[nodiscard]] ast::File parse_file(const Preprocessed& text, const Source& source, Dialect dialect,
                                   ast::Texts& texts);

// The library's text is not the user's, so all of it is taken to stand where it was first used.
[[nodiscard]] ast::Members parse_library_member(std::span<const Token> tokens, Span use,
                                                ast::Texts& texts);
[[nodiscard]] ast::Expr parse_library_expression(std::span<const Token> tokens, Span use,
                                                 ast::Texts& texts);

}  // namespace interleave::lang::parse
