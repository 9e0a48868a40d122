#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "lang/check/calls.hpp"
#include "lang/check/unit.hpp"

/// Calls that are micro-ops of their own.
namespace interleave::lang::check {

Expr check_builtin_call(Unit& unit, const WrittenCall& call,
                        std::span<const Operation* const> candidates);
/// `m`, `&m` or a pointer, as the object itself.
Expr check_object(Unit& unit, const ast::Expr& written);
checked::ThreadName check_thread_name(Unit& unit, const ast::Expr& written,
                                      bool whole_array_allowed);
void require_arguments(const WrittenCall& call, std::size_t wanted, std::string suggestion);

}  // namespace interleave::lang::check
