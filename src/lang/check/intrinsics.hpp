#pragma once

#include <optional>

#include "lang/check/calls.hpp"
#include "lang/check/unit.hpp"

/// The compiler's own functions, which the headers and the library are written with.
namespace interleave::lang::check {

/// Empty if the name is none of them.
std::optional<Expr> check_intrinsic(Unit& unit, const WrittenCall& call);

}  // namespace interleave::lang::check
