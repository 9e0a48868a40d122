#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "vm/machine.hpp"

namespace interleave::native {

/// What real threads came to by following a schedule.
struct Followed {
    std::size_t steps = 0;
    /// A failure that the real threads ran into, or a deadlock that they were seen to be in.
    std::optional<vm::FindingKind> finding;
    /// Read from real memory.
    vm::Outcome values;
    /// After every step, real memory and each thread's place were as in the model; and so was the
    /// end.
    bool matches_model = false;
    /// What had to be emulated.
    std::vector<std::string> notes;
};

/// Gives each thread an OS thread, and lets them take the steps of a legal schedule one at a time.
/// They really block in, and are really woken by, the objects of src/sync.
[[nodiscard]] Followed follow_schedule(const vm::Machine& machine,
                                       std::span<const vm::Move> schedule,
                                       const std::stop_token& stop = {});

}  // namespace interleave::native
