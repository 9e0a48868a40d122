#pragma once

#include "lang/check/unit.hpp"

/// From types as they are written to DataTypes.
namespace interleave::lang::check {

const DataType* resolve(Unit& unit, const ast::TypeName& written);
/// The first time, this also declares its parameters.
const DataType* type_of(Unit& unit, Callee& callee);
/// The type, or that of the operand, in `sizeof`, a cast and their kin.
const DataType* type_measured_by(Unit& unit, const ast::Expr& measure);
/// `scalar` is Long or UnsignedLong.
const DataType* long_long(DataTypes& types, Scalar scalar);
void require_complete(const DataType& type, Span span);

}  // namespace interleave::lang::check
