#pragma once

#include <optional>
#include <span>

#include "vm/state.hpp"

/// Overman's persistent sets, as in Godefroid, "Partial-Order Methods for the Verification of
/// Concurrent Systems" (1996), with what threads have been seen to use in place of what they could.
///
/// A thread's *rivals* are those that could ever get in the way of its next stride, or unblock it.
/// If a set of threads holds the rivals of each, it does not matter what the others do first. So
/// only the set's strides need be tried.
namespace interleave::prover {

/// A small set with one of the `movers` in it, that leaves out one of them or of the `unknown`.
/// `rivals` is by thread, and need not be set for those.
[[nodiscard]] std::optional<vm::ThreadSet> persistent_set(std::span<const vm::ThreadSet> rivals,
                                                          vm::ThreadSet movers,
                                                          vm::ThreadSet unknown);

}  // namespace interleave::prover
