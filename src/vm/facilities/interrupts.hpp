#pragma once

#include <vector>

#include "vm/stepper.hpp"

/// Masking, and handlers. A handler is a thread that rests at its End until it is fired; its block
/// then names the thread under it.
namespace interleave::vm::interrupts {

/// The threads that have disabled interrupts.
[[nodiscard]] ThreadSet masking(const View& view);
[[nodiscard]] ThreadSet running_handlers(const View& view);
[[nodiscard]] Word firings_left(const View& view, ThreadId handler);
void add_firings(const View& view, ThreadId handler, std::vector<Move>& moves);

void set_enabled(Stepper& step, bool enabled);
void fire(Stepper& step, ThreadId host);
void retire_finished_handlers(Stepper& step);

}  // namespace interleave::vm::interrupts
