#pragma once

#include <span>

#include "prover/fairness.hpp"
#include "vm/machine.hpp"

/// In C, a cycle that only endless bad luck keeps up is no finding.
///
/// - In a livelock, a thread that could take a lock at some point does take something. So one that
///   waits for a lock that comes free again and again gets it at last; but two that each take one
///   lock, and back off from the other, are still in a livelock.
/// - In a livelock, and for a thread that starves, `rand` gives each of its values at last. Where
///   only some are tried, no cycle can show that, and one that they all keep to leaves the search
///   incomplete; see find_sample_trap.
namespace interleave::prover {

/// Of those asked about, the threads that a signal could wake now, or that would take something if
/// they ran alone; see vm::Conduct::takes.
[[nodiscard]] vm::ThreadSet could_take(const vm::Machine& machine, const vm::State& state,
                                       vm::ThreadSet asked);

/// The limit that a run meets when no value that `thread` is about to be given leads on.
[[nodiscard]] vm::Fault sample_limit(const vm::Machine& machine, const vm::State& state,
                                     ThreadId thread);

/// Completes the tally of a lap that leads from `state` back to it.
void add_luck(const vm::Machine& machine, vm::State state, std::span<const vm::Move> lap,
              CycleTally& tally);

}  // namespace interleave::prover
