#pragma once

#include "lang/check/unit.hpp"

/// Statements, and the bodies that they make up.
namespace interleave::lang::check {

void check_function(Unit& unit, Callee& callee);
/// Of a thread, or of other code that is no function.
Stmt check_body(Unit& unit, const ast::Stmt& whole);
/// `({ ... })`
Expr check_statement_value(Unit& unit, const ast::Expr& written);
Expr check_task(Unit& unit, const ast::Expr& task);

}  // namespace interleave::lang::check
