#pragma once

#include "lang/check/unit.hpp"

/// Where it could show that POSIX's types have other sizes here than in glibc.
namespace interleave::lang::check {

void note_measure(Unit& unit, const DataType& type, Span span);
/// If `value` allocates what `pointer` points to: has it fail if glibc's type would not fit.
Expr with_room_checked(Unit& unit, Expr value, const DataType& pointer);
void assume_sizes(Unit& unit);

}  // namespace interleave::lang::check
