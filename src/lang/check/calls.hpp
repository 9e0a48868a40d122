#pragma once

#include <span>
#include <string>

#include "lang/check/unit.hpp"

/// Which function a call means, and its arguments.
namespace interleave::lang::check {

/// A call by name, whose arguments are yet to be checked. In `x.f(a)`, the first is `x`.
struct WrittenCall {
    ast::Name name;
    Span span;
    std::span<const ast::Expr> arguments{};
    bool is_generated = false;
};

Expr check_call(Unit& unit, const WrittenCall& call);
Expr check_method_call(Unit& unit, WrittenCall call);
Expr check_pointer_call(Unit& unit, Expr pointer, const WrittenCall& call);
/// A call that stops the run that reaches it.
Expr make_refusal(Unit& unit, const WrittenCall& call, std::string reason,
                  OpCode code = OpCode::Refuse);

}  // namespace interleave::lang::check
