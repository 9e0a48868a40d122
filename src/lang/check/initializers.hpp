#pragma once

#include <optional>

#include "lang/check/unit.hpp"

/// Starting values: braces and designators, flattened to one value for each offset.
namespace interleave::lang::check {

/// Fills in `initials`, and the length of an array that gives none. Gives the type of the block:
/// that of the declaration, unless it `may_stretch` for a flexible array member and does.
const DataType* check_initializer(Unit& unit, Declaration& declaration, const ast::Expr& value,
                                  bool may_stretch);
/// The number that a synchronisation object starts with, if `value` gives one.
std::optional<Expr> check_object_start(Unit& unit, const DataType& type, const ast::Expr& value);
/// `(struct point){1, 2}`
Expr check_literal(Unit& unit, const ast::Expr& literal);

}  // namespace interleave::lang::check
