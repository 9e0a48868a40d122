#pragma once

#include "vm/stepper.hpp"

/// Word 0: the tag of the writer. Word 1 + t: how many read locks thread t holds.
namespace interleave::vm::rwlock {

[[nodiscard]] inline ThreadSet writer(const View& view, Address lock) {
    return tagged(view[lock]);
}
[[nodiscard]] ThreadSet readers(const View& view, Address lock);

void read_lock(Stepper& step, Address lock);
void read_unlock(Stepper& step, Address lock);
void write_lock(Stepper& step, Address lock);
void write_unlock(Stepper& step, Address lock);

}  // namespace interleave::vm::rwlock
