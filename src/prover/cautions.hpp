#pragma once

#include <cstdint>
#include <map>

#include "vm/finding.hpp"
#include "vm/turns/lock_out.hpp"
#include "vm/view.hpp"

namespace interleave::prover {

/// What some run does that is no finding, and yet worth a warning.
struct Cautions {
    /// By where they are in the text.
    std::map<std::uint32_t, const lang::Op*> overflows;
    /// Where C's `main` ends the program with threads that it has not joined, and which they are.
    const lang::Op* early_return = nullptr;
    vm::ThreadSet cut_short;
    /// Those that wait for ever once `main` has nothing left to do, though in no deadlock.
    vm::ThreadSet left_waiting;

    void note_state(const vm::View& view) {
        if (const vm::Standstill left = left_by_main(view); !left.is_deadlock)
            left_waiting = left_waiting | left.threads;
    }
    /// Call with the state before it.
    void note_move(const vm::View& view, vm::Move move) {
        const lang::Op& op = view.op(move.thread);
        if (op.code != lang::OpCode::Exit || !op.winds_down || !move.runs_op()) return;
        // One that has ended, with nobody waiting for that, might as well not have.
        for (const ThreadId thread : view.machine().threads() - vm::ThreadSet::of(move.thread)) {
            if (view.is_vacant(thread)) continue;
            cut_short.add(thread);
            if (early_return == nullptr) early_return = &op;
        }
    }
    void note_result(const vm::StepResult& result) {
        if (result.overflowed != nullptr)
            overflows.try_emplace(result.overflowed->span.begin, result.overflowed);
    }
};

}  // namespace interleave::prover
