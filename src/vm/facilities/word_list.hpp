#pragma once

#include <span>

#include "vm/stepper.hpp"

/// A FIFO list in the state: a count, then the values, oldest first. Unused places are zero.
namespace interleave::vm::word_list {

[[nodiscard]] std::span<const Word> items(const View& view, Address list);
void push(Stepper& step, Address list, Word value);
[[nodiscard]] Word pop(Stepper& step, Address list);

}  // namespace interleave::vm::word_list
