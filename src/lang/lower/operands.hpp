#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lang/lower/draft.hpp"

/// Operands are evaluated from left to right, and each keeps its value until all are.
namespace interleave::lang::lower {

/// Whether an operand after this one could assign to a local.
[[nodiscard]] bool assigns_after(const Expr& parent, const Expr& operand);
/// `is_at_risk`: something evaluated before it is used may assign to a local.
Operand lower_kept(Draft& draft, const Expr& part, bool is_at_risk, Span span);
/// Into a register, if a later operand could change it.
Operand lower_operand(Draft& draft, const Expr& parent, const Expr& operand);
/// Absent if there is no such argument.
Operand lower_argument(Draft& draft, const Expr& call, std::span<const Expr> arguments,
                       std::size_t i);
std::vector<Operand> lower_operands(Draft& draft, const Expr& parent);

}  // namespace interleave::lang::lower
