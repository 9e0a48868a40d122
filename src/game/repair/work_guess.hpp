#pragma once

#include <span>

#include "game/repair/work.hpp"

namespace interleave::game {

/// The parts that are a program's purpose: those that its checks read, and those that it computes.
/// Flags that only steer threads, and scratch variables, are the repairer's to replace.
[[nodiscard]] PartSet guess_work(const Atlas& original, std::span<const Role> roles);

}  // namespace interleave::game
