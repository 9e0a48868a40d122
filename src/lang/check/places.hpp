#pragma once

#include <string_view>

#include "lang/check/unit.hpp"

/// Expressions that name a place in memory, and their addresses.
namespace interleave::lang::check {

Expr check_string(Unit& unit, std::string_view bytes, Scalar letter, Span span);
Expr check_member(Unit& unit, const ast::Expr& written);
Expr check_index(Unit& unit, const ast::Expr& written);
Expr member_of(Unit& unit, Expr whole, const ast::Name& name, Span span);
/// `*pointer`
Expr dereference(Unit& unit, Expr pointer, Span span);
Expr take_address(Unit& unit, Expr place, const DataType* pointer);
/// Throws unless it is a place that may be assigned to.
Expr as_assignable(const Unit& unit, Expr place);
Expr size_of_type(Unit& unit, const DataType& type, Span span);

}  // namespace interleave::lang::check
