#pragma once

#include "lang/check/unit.hpp"

/// Draws whose values are chosen otherwise, or not needed.
namespace interleave::lang::check {

[[nodiscard]] bool draws_at_random(const Expr& expr);
/// `rand() % count` as the scheduler's choice.
Expr pick_in_place_of(Unit& unit, Expr draw, Expr count, Span span, const DataType* type);
/// How long a pause is changes nothing, so chance and clocks in it need no steps or choices.
Expr without_chance(Unit& unit, Expr pause);

}  // namespace interleave::lang::check
