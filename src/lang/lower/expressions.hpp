#pragma once

#include "lang/lower/draft.hpp"

/// Expressions, for their values, their effects, or the way that they lead.
namespace interleave::lang::lower {

Operand lower_value(Draft& draft, const Expr& expr);
/// The value, for a pointer of that type and name.
Operand lower_value_for(Draft& draft, const Expr& expr, Purpose pointer);
void lower_effect(Draft& draft, const Expr& expr);
void lower_condition(Draft& draft, const Expr& expr, Label if_true, Label if_false);

}  // namespace interleave::lang::lower
