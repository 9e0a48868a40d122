#pragma once

#include "lang/lower/draft.hpp"

/// Emits ops, with the checks that depend on the caller, such as "nothing in `atomic` may block".
namespace interleave::lang::lower {

Op& emit(Draft& draft, OpCode code, Span span);
Op& emit_on(Draft& draft, OpCode code, const Place& target, Span span);
/// An op after which the thread goes no further.
Op& emit_last(Draft& draft, OpCode code, Span span);
/// Makes the last op one that can start the open transaction again.
void allow_retry(Draft& draft, Op& op);

}  // namespace interleave::lang::lower
