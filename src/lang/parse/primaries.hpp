#pragma once

#include "lang/parse/input.hpp"

/// Literals, names, and what looks like a call but takes a type.
namespace interleave::lang::parse {

Expr parse_strings(Input& in);
Expr parse_measure(Input& in, ExprKind kind);
Expr parse_primary(Input& in);

}  // namespace interleave::lang::parse
