#pragma once

#include "lang/lower/draft.hpp"

/// Assignments, and the atomic operations of C.
namespace interleave::lang::lower {

Operand lower_assignment(Draft& draft, const Expr& expr, const checked::Assign& assign,
                         bool value_needed);
Operand lower_update(Draft& draft, const Expr& expr, const checked::Update& update,
                     bool value_needed);
Operand lower_atomic_call(Draft& draft, const Expr& expr, const checked::AtomicCall& call);

}  // namespace interleave::lang::lower
