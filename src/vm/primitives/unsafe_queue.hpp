#pragma once

#include "vm/stepper.hpp"

/// The container that is not thread-safe. Word 0: the tag of the thread that has begun a push or
/// pop. Then the number of values, and the values, oldest first.
namespace interleave::vm::unsafe_queue {

[[nodiscard]] inline ThreadSet user(const View& view, Address queue) {
    return tagged(view[queue]);
}
[[nodiscard]] std::span<const Word> items(const View& view, Address queue);

void begin(Stepper& step, Address queue);
void end_push(Stepper& step, Address queue);
void end_pop(Stepper& step, Address queue);

}  // namespace interleave::vm::unsafe_queue
