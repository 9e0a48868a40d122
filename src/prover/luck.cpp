#include "prover/luck.hpp"

#include <cstddef>
#include <cstdint>
#include <map>
#include <tuple>

#include "vm/library/chance.hpp"
#include "vm/turns/obstacle.hpp"
#include "vm/view.hpp"

namespace interleave::prover {
namespace {

/// A thread that spins comes round far sooner.
constexpr std::size_t kStepsLookedAhead = 200;

bool takes_alone(const vm::Machine& machine, vm::State state, ThreadId thread) {
    for (std::size_t steps = 0; steps < kStepsLookedAhead; ++steps) {
        const vm::View view(machine, state);
        const bool draws = view.op(thread).code == lang::OpCode::Pick;
        vm::Move move = draws ? vm::Move{thread, vm::MoveKind::Pick, 0} : vm::Move{thread};
        if (const vm::Obstacle::Kind kind = own_obstacle(view, thread).kind;
            kind == vm::Obstacle::Kind::BufferNotEmpty || kind == vm::Obstacle::Kind::BufferFull) {
            move = {thread, vm::MoveKind::Flush, 0};
        } else if (kind != vm::Obstacle::Kind::None) {
            return false;
        }
        const vm::StepResult result = machine.step(state, move);
        if (result.takes || result.fault) return !result.fault;
    }
    return false;
}

}  // namespace

vm::ThreadSet could_take(const vm::Machine& machine, const vm::State& state, vm::ThreadSet asked) {
    const vm::View view(machine, state);
    vm::ThreadSet found;
    for (const ThreadId thread : view.unfinished()) {
        if (!view.asleep(thread)) found = found | wake_candidates(view, thread);
        if (asked.contains(thread) && takes_alone(machine, state, thread)) found.add(thread);
    }
    return found & asked;
}

vm::Fault sample_limit(const vm::Machine& machine, const vm::State& state, ThreadId thread) {
    return {vm::Cause::SampleTooSmall, thread, &vm::View(machine, state).op(thread)};
}

void add_luck(const vm::Machine& machine, vm::State state, std::span<const vm::Move> lap,
              CycleTally& tally) {
    if (!machine.program().strictness.counts_on_luck) return;
    // For each place where a thread draws, and each range, the options that are yet to come up.
    std::map<std::tuple<ThreadId, lang::Pc, Word>, std::uint32_t> undrawn;
    for (const vm::Move move : lap) {
        const vm::View view(machine, state);
        if (tally.progressed.empty())
            tally.unlucky =
                tally.unlucky |
                could_take(machine, state, view.unfinished() - tally.took - tally.unlucky);
        if (move.kind == vm::MoveKind::Pick) {
            const Word range = view.value(move.thread, view.op(move.thread).a);
            const std::uint32_t all = (1U << vm::chance::option_count(range)) - 1;
            std::uint32_t& left =
                undrawn.try_emplace({move.thread, view.pc(move.thread), range}, all).first->second;
            if (!vm::chance::is_sampled(range)) left &= ~(1U << move.choice);
        }
        machine.step(state, move);
    }
    for (const auto& [place, left] : undrawn) {
        if (left != 0) tally.drew_badly.add(std::get<ThreadId>(place));
    }
}

}  // namespace interleave::prover
