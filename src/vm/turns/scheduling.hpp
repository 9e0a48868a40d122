#pragma once

#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

/// Who may have the processor: masked interrupts, handlers, cooperative threads and priorities.
namespace interleave::vm::scheduling {

/// What keeps `thread` off the processor, even if its own next op could run.
[[nodiscard]] Obstacle denial(const View& view, ThreadId thread);

/// Its own priority, or the highest among those blocked on an inheriting mutex that it holds.
[[nodiscard]] Word effective_priority(const View& view, ThreadId thread);

/// The thread, if any, that stopped inside `atomic` for the scheduler to choose whom it wakes.
[[nodiscard]] ThreadSet inside_atomic(const View& view);

/// Call after a Run, with the op that it began with.
void after_run(Stepper& step, const lang::Op& ran);
/// Takes the processor from a cooperative thread that is blocked, as a flush may show it to be.
void free_idle_processor(Stepper& step);

}  // namespace interleave::vm::scheduling

namespace interleave::vm {

/// Everything that can keep a thread from running its next op, as told to the player.
[[nodiscard]] Obstacle obstacle(const View& view, ThreadId thread);

}  // namespace interleave::vm
