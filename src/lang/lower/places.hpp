#pragma once

#include "lang/lower/draft.hpp"

/// From expressions that name a place to Targets.
namespace interleave::lang::lower {

/// `is_at_risk`: something evaluated before it is used may assign to a local.
Target lower_place(Draft& draft, const Expr& expr, bool is_at_risk = false);
Target lower_target(Draft& draft, const Expr& parent, const Expr& place);
Operand lower_address(Draft& draft, const Expr& place);
Target place_behind(Draft& draft, const Expr& pointer, Operand value, const DataType& wanted);

}  // namespace interleave::lang::lower
