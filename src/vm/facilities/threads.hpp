#pragma once

#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

/// Threads that come and go. The machine has room for a fixed number for each function that can be
/// started; a `pthread_t` is the tag of one of them.
namespace interleave::vm::threads {

void reserve(Stepper& step);
void spawn(Stepper& step);
void join(Stepper& step);
void detach(Stepper& step);
void finish(Stepper& step);
void exit(Stepper& step);

/// What keeps `thread`, which stands at a Join, from running it.
[[nodiscard]] Obstacle join_obstacle(const View& view, ThreadId thread);

}  // namespace interleave::vm::threads
