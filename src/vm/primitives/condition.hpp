#pragma once

#include "vm/stepper.hpp"

/// A condition has no memory: its one word stays zero, and only gives its queue an address.
namespace interleave::vm::condition {

/// The waiters with the lowest priority number; of a `fifo condition`, the longest of those.
[[nodiscard]] ThreadSet next_to_wake(const View& view, Address condition);

/// Ends a Mesa-style wait; the waiter must then lock again.
void wake_waiter(Stepper& step, ThreadId waiter);
void wait(Stepper& step, Address condition);
void signal(Stepper& step, Address condition);
void broadcast(Stepper& step, Address condition);

}  // namespace interleave::vm::condition
