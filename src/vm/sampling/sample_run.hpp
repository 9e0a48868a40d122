#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "vm/view.hpp"

namespace interleave::vm {

/// Whom a sample run favours.
enum class Policy : std::uint8_t { Oldest, Newest, InTurn, AtRandom };

/// Plays one schedule, the same every time, to learn how large a program is. After
/// `patience` steps it favours the oldest thread. `goes_on` sees the
/// state before each step and the move about to be made. Gives the fault that ended the run, if one
/// did.
Fault sample_run(const Machine& machine, Policy policy, std::size_t most_steps,
                 const std::function<bool(const View&, Move)>& goes_on,
                 std::size_t patience = SIZE_MAX);

}  // namespace interleave::vm
