#pragma once

#include <optional>

#include "vm/machine.hpp"

namespace interleave::prover {

/// What happened along a stretch of a run: all it takes to judge the stretch as a cycle.
/// The prover, `replay` and the game all judge with this.
struct CycleTally {
    vm::Agents always_ready = ~vm::Agents{0};
    vm::Agents ever_able = 0;
    vm::Agents stepped = 0;
    vm::ThreadSet progressed;
    vm::ThreadSet rested;
    bool woke_spuriously = false;

    void add_state(vm::Agents able, vm::Agents ready) {
        ever_able |= able;
        always_ready &= ready;
    }
    void add_step(vm::Move move, bool progress, bool rest) {
        stepped |= agent_of(move);
        if (progress) progressed.add(move.thread);
        if (rest) rested.add(move.thread);
        woke_spuriously = woke_spuriously || move.kind == vm::MoveKind::SpuriousWake;
    }

    /// Those that could have stepped throughout, and were never given a turn.
    [[nodiscard]] vm::Agents owed() const { return always_ready & ever_able & ~stepped; }
    [[nodiscard]] vm::ThreadSet waiting(vm::ThreadSet unfinished) const {
        return unfinished - progressed - rested;
    }
    [[nodiscard]] std::optional<vm::FindingKind> finding(vm::ThreadSet unfinished) const {
        if (owed() != 0 || woke_spuriously || waiting(unfinished).empty()) return std::nullopt;
        return progressed.empty() ? vm::FindingKind::Livelock : vm::FindingKind::Starvation;
    }
};

}  // namespace interleave::prover
