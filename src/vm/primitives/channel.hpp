#pragma once

#include "vm/stepper.hpp"

/// Word 0: how many values it holds; then the values, oldest first. With capacity 0 it holds the
/// one value on offer, whose sender sleeps in its queue.
namespace interleave::vm::channel {

[[nodiscard]] std::span<const Word> items(const View& view, Address channel);
[[nodiscard]] Word capacity(const View& view, Address channel);
[[nodiscard]] bool has_room(const View& view, Address channel);

void send(Stepper& step, Address channel);
void receive(Stepper& step, Address channel);

}  // namespace interleave::vm::channel
