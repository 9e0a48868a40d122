#pragma once

#include "lang/check/unit.hpp"

/// Operators.
namespace interleave::lang::check {

Expr check_unary(Unit& unit, const ast::Expr& written);
Expr check_binary(Unit& unit, const ast::Expr& written);
Expr check_comma(Unit& unit, const ast::Expr& written);
Expr check_ordering(Unit& unit, const ast::Expr& written);
Expr check_conditional(Unit& unit, const ast::Expr& written);
/// `=`
Expr check_assignment(Unit& unit, const ast::Expr& written_target, const ast::Expr& written_value,
                      Span span);
/// `+=`, `++` and their kin.
Expr check_update(Unit& unit, const ast::Expr& written);

}  // namespace interleave::lang::check
