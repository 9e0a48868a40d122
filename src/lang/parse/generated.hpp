#pragma once

#include <string>
#include <vector>

#include "lang/parse/input.hpp"

/// Code that the parser writes in place of what it has read.
namespace interleave::lang::parse {

/// Parses `code` as if it stood at `span`. In it, `$s` takes the next of `statements`, and `$e`
/// the next of `values`.
Stmt generate(Input& in, std::string code, Span span, std::vector<Stmt> statements,
              std::vector<Expr> values = {});

}  // namespace interleave::lang::parse
