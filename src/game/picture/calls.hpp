#pragma once

#include <string>
#include <vector>

#include "vm/view.hpp"

namespace interleave::game {

/// A function that a thread is in.
struct OpenCall {
    std::string name;
    /// Where it was called; empty for the thread's own function.
    lang::Span site;
    /// More than 1 for a function that has called itself.
    int times = 1;
};

/// Outermost first, for a thread that stands at `op`. The middle of a very deep stack is one entry,
/// named "…".
[[nodiscard]] std::vector<OpenCall> open_calls(const vm::View& view, ThreadId thread,
                                               const lang::Op& op);
/// The text of the user's function that `op` is in.
[[nodiscard]] lang::Span function_around(const lang::Routine& code, const lang::Op& op);
/// The text of the thread's own function, then of each of the user's that it can call.
[[nodiscard]] std::vector<lang::Span> functions_of(const lang::Routine& code);

}  // namespace interleave::game
