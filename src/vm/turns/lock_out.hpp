#pragma once

#include "vm/view.hpp"

namespace interleave::vm {

/// Once C's `main` can only sleep, print and end, the others are judged as if it were gone.
struct Standstill {
    /// All of them, if none can step; else empty.
    ThreadSet threads;
    /// One of them holds a lock, or no thread has got to its end.
    bool is_deadlock = false;
};
[[nodiscard]] Standstill left_by_main(const View& view);

/// The threads that are stopped for good, whatever the others go on to do: each at a mutex, a
/// monitor's door or an rwlock that one of them, or a finished thread, holds; or those that `main`
/// leaves in a deadlock.
[[nodiscard]] ThreadSet locked_out(const View& view);

}  // namespace interleave::vm
