#pragma once

#include <optional>

#include "lang/check/calls.hpp"
#include "lang/check/unit.hpp"

/// <stdatomic.h>, and GCC's __sync and __atomic built-ins. They take any type, so they are no part
/// of the library.
namespace interleave::lang::check {

/// Empty if the name is none of them.
std::optional<Expr> check_atomic_call(Unit& unit, const WrittenCall& call);
void assume_strong_order(Program& program, Span span);

}  // namespace interleave::lang::check
