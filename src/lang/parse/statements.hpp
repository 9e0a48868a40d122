#pragma once

#include "lang/parse/input.hpp"

/// Statements.
namespace interleave::lang::parse {

Stmt parse_statement(Input& in);
Stmt parse_block(Input& in);
Stmt parse_simple_statement(Input& in);
Stmt parse_headed(Input& in, StmtKind kind);

}  // namespace interleave::lang::parse
