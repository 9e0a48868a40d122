#pragma once

#include "lang/lower/draft.hpp"

/// Calls that are micro-ops of their own.
namespace interleave::lang::lower {

Operand lower_task(Draft& draft, const checked::Task& task, Span span);
/// What the library has to tell the user: a warning, or an assumption.
void lower_note(Draft& draft, const checked::Note& note, Span span);
Operand lower_builtin(Draft& draft, const Expr& expr, const checked::BuiltinCall& call,
                      bool value_needed);

}  // namespace interleave::lang::lower
