#pragma once

#include <optional>

#include "vm/view.hpp"

namespace interleave::prover {

/// What a stretch of a run came to.
struct Playback {
    vm::State state;
    vm::Cause cause = vm::Cause::None;
    /// Taking the stretch as a cycle.
    std::optional<vm::FindingKind> cycle_finding;
};

/// Empty if a move is not legal.
[[nodiscard]] std::optional<Playback> play_back(const vm::Machine& machine, vm::State state,
                                                const vm::Schedule& moves);

/// Whether the thread's step from that op leaves the moves, and what has been found, as they were.
[[nodiscard]] inline bool was_quiet(const lang::Op& op, const vm::View& after, vm::Move move) {
    const lang::Op& next = after.op(move.thread);
    return move.runs_op() && is_private(op.code) && is_private(next.code) &&
           op.winds_down == next.winds_down && !after.machine().restricts_scheduling();
}

/// What a run has found on arriving here with that fault, or none; cycles aside. `choices` are
/// those of the state.
[[nodiscard]] vm::FindingSet findings_in(const vm::View& view, const vm::Fault& fault,
                                         const vm::Choices& choices, bool races);

}  // namespace interleave::prover
