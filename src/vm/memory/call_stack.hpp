#pragma once

#include <span>
#include <vector>

#include "vm/stepper.hpp"

/// Calls that are not expanded in place. The callee uses the thread's one frame, and the caller's
/// waits in a block: its locals, its live registers, and then the pc of its Call.
namespace interleave::vm::call_stack {

void call(Stepper& step);
void leave(Stepper& step);

struct Suspended {
    const lang::Op* call;
    std::span<const Word> locals;
};
/// Outermost first.
[[nodiscard]] std::vector<Suspended> callers(const View& view, ThreadId thread);

}  // namespace interleave::vm::call_stack
