#include "prover/traces/playback.hpp"

#include <algorithm>
#include <utility>

#include "prover/fairness.hpp"
#include "prover/luck.hpp"
#include "vm/turns/lock_out.hpp"
#include "vm/turns/moves.hpp"

namespace interleave::prover {

namespace {

/// Whether the step from that op leaves every thread as able to move as it was.
bool was_quiet(const lang::Op& op, const vm::View& after, vm::Move move) {
    const lang::Op& next = after.op(move.thread);
    return move.runs_op() && is_private(op.code) && is_private(next.code) &&
           op.winds_down == next.winds_down && !after.machine().restricts_scheduling();
}

/// Whether all those agents are threads that can simply step, and are owed a turn.
bool can_all_step(const vm::View& view, vm::Agents agents) {
    const vm::ThreadSet threads(agents);
    if (view.machine().restricts_scheduling() || !(threads - view.machine().threads()).empty())
        return false;
    for (const ThreadId thread : threads) {
        if (view.op(thread).winds_down || !vm::is_legal(view, {thread})) return false;
    }
    return true;
}

}  // namespace

std::optional<Playback> play_back(const vm::Machine& machine, vm::State state,
                                  const vm::Schedule& moves, Stretch stretch) {
    vm::Choices choices;
    CycleTally tally;
    vm::StepResult result;
    const vm::State start = state;
    bool is_tallied = false;
    // Fairness asks only about those that never step.
    for (const vm::Move move : moves) tally.always_ready &= ~agent_of(move);
    for (const vm::Move move : moves) {
        if (result.fault || !vm::is_legal({machine, state}, move)) return std::nullopt;
        if (stretch == Stretch::MaybeCycle && !is_tallied) {
            if (can_all_step({machine, state}, tally.always_ready)) {
                tally.add_state(tally.always_ready, tally.always_ready);
            } else {
                machine.list_choices(state, choices);
                tally.add_state(choices.able, choices.ready);
            }
        }
        const lang::Op& op = vm::View(machine, state).op(move.thread);
        result = machine.step(state, move);
        is_tallied = was_quiet(op, {machine, state}, move);
        tally.add_step(move, result);
    }
    if (stretch == Stretch::Way) return Playback{std::move(state), result.fault.cause, {}};
    const vm::ThreadSet waiters = vm::View(machine, state).may_starve();
    if (tally.finding(waiters) && state == start) add_luck(machine, start, moves, tally);
    const std::optional<vm::FindingKind> finding = tally.finding(waiters);
    return Playback{std::move(state), result.fault.cause, finding};
}

vm::FindingSet findings_in(const vm::View& view, const vm::Fault& fault, const vm::Choices& choices,
                           bool races) {
    const vm::Machine& machine = view.machine();
    vm::FindingSet found;
    if (const auto kind = finding_of(fault.cause)) found.add(*kind);
    if (fault) return found;
    if ((choices.moves.empty() && !machine.is_finished(view.state())) || !locked_out(view).empty())
        found.add(vm::FindingKind::Deadlock);
    if (races && machine.find_race(view.state())) found.add(vm::FindingKind::DataRace);
    return found;
}

}  // namespace interleave::prover
