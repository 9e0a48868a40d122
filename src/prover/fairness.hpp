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
    vm::ThreadSet took;
    bool has_incidental = false;
    // See luck.hpp.
    /// They never take what they could.
    vm::ThreadSet unlucky;
    /// They never draw some random value.
    vm::ThreadSet drew_badly;

    void add_state(vm::Agents able, vm::Agents ready) {
        ever_able |= able;
        always_ready &= ready;
    }
    void add_step(vm::Move move, vm::Conduct did) {
        stepped |= agent_of(move);
        if (did.progress) progressed.add(move.thread);
        if (did.rested) rested.add(move.thread);
        if (did.takes) took.add(move.thread);
        has_incidental = has_incidental || did.is_incidental;
    }

    /// Those that could have stepped throughout, and were never given a turn.
    [[nodiscard]] vm::Agents owed() const { return always_ready & ever_able & ~stepped; }
    [[nodiscard]] vm::ThreadSet waiting(vm::ThreadSet unfinished) const {
        return unfinished - progressed - rested - drew_badly;
    }
    [[nodiscard]] std::optional<vm::FindingKind> finding(vm::ThreadSet unfinished) const {
        if (owed() != 0 || has_incidental || waiting(unfinished).empty()) return std::nullopt;
        if (!progressed.empty()) return vm::FindingKind::Starvation;
        return (unlucky | drew_badly).empty() ? std::optional(vm::FindingKind::Livelock)
                                              : std::nullopt;
    }
};

}  // namespace interleave::prover
