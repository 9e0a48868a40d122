#pragma once

#include <vector>

#include "lang/parse/input.hpp"

/// Operators.
namespace interleave::lang::parse {

Expr parse_expression(Input& in);
Expr parse_assignment(Input& in);
Expr parse_unary(Input& in);
Expr parse_postfix(Input& in, Expr expr);
void parse_arguments(Input& in, std::vector<Expr>& into);

}  // namespace interleave::lang::parse
