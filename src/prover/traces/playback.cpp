#include "prover/traces/playback.hpp"

#include <algorithm>
#include <utility>

#include "prover/fairness.hpp"
#include "prover/luck.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::prover {

std::optional<Playback> play_back(const vm::Machine& machine, vm::State state,
                                  const vm::Schedule& moves) {
    vm::Choices choices;
    CycleTally tally;
    vm::StepResult result;
    const vm::State start = state;
    bool is_listed = false;
    for (const vm::Move move : moves) {
        if (!is_listed) machine.list_choices(state, choices);
        if (result.fault || std::ranges::find(choices.moves, move) == choices.moves.end())
            return std::nullopt;
        const lang::Op& op = vm::View(machine, state).op(move.thread);
        result = machine.step(state, move);
        is_listed = was_quiet(op, {machine, state}, move);
        tally.add_state(choices.able, choices.ready);
        tally.add_step(move, result);
    }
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
