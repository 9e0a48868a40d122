#pragma once

#include <optional>

#include "lang/check/unit.hpp"

/// What an expression is used as, and what it must become for that.
namespace interleave::lang::check {

/// A number, a pointer or a struct.
Expr as_value(Unit& unit, Expr expr);
Expr as_number(Unit& unit, Expr expr);
Expr as_integer(Unit& unit, Expr expr);
/// A number or a pointer.
Expr as_scalar(Unit& unit, Expr expr);
Expr as_test(Unit& unit, Expr expr);
Word as_constant(const Expr& value, std::optional<Word> thread_index = std::nullopt);
/// As an assignment does.
Expr convert(Unit& unit, Expr expr, const DataType* type);
/// With no questions asked.
Expr cast(Expr expr, const DataType* type);
const DataType* common_type(DataTypes& types, const DataType& a, const DataType& b);
[[noreturn]] void fail_object_as_value(const Unit& unit, const Expr& object);
/// Complains of a function or an array that stands where a number is meant.
void reject_bare_name(Unit& unit, const Expr& expr);

}  // namespace interleave::lang::check
