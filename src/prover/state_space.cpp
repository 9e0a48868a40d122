#include "prover/state_space.hpp"

#include <algorithm>

#include "prover/fair_cycles.hpp"
#include "prover/luck.hpp"
#include "prover/overtaking.hpp"
#include "vm/turns/lock_out.hpp"
#include "vm/view.hpp"

namespace interleave::prover {
namespace {

constexpr Node kStatesPerReport = 16'384;

}  // namespace

StateSpace::StateSpace(const vm::Machine& machine, const Request& request,
                       std::optional<vm::State> start)
    : machine_(machine) {
    so_far_.possible.resize(machine.program().possibles.size());
    const vm::Fault fault = start ? vm::Fault{} : machine.initial_fault();
    add(start ? *start : machine.initial_state(), fault, {kNoNode, {}}, request.races);
    if (machine.program().strictness.counts_on_luck)
        graph_.could_take = [this](Node node, vm::ThreadSet asked) {
            return could_take(machine_, state(node), asked);
        };
    explore(request);
    if (so_far_.ending == Ending::Complete && so_far_.machine_limit)
        so_far_.ending = Ending::MachineLimit;
}

Node StateSpace::add(const vm::State& state, const vm::Fault& fault, Edge arrival, bool races) {
    const auto [node, is_new] = store_.insert(state, static_cast<std::uint8_t>(fault.cause));
    if (!is_new) return node;
    arrivals_.push_back(arrival);
    std::uint8_t& flags = flags_.emplace_back(machine_.has_outcome(state, fault) ? kOutcome : 0);
    if (races && !fault && machine_.find_race(state)) flags |= kRace;
    if (fault && !finding_of(fault.cause) && !so_far_.machine_limit) so_far_.machine_limit = fault;
    machine_.note_possible(state, so_far_.possible);
    return node;
}

std::size_t StateSpace::bytes(bool liveness) const {
    return store_.bytes() + graph_.bytes() +
           size() * (2 * (sizeof(Edge) + 1) + (liveness ? kCycleBytesPerNode : 0));
}

void StateSpace::explore(const Request& request) {
    vm::State state(machine_.layout().size());
    vm::State next = state;
    vm::Choices choices;
    std::uint64_t work = 0;
    bool has_found = false;
    for (Node node = 0; node < size(); ++node) {
        const SearchProgress progress{size(), bytes(request.liveness)};
        so_far_.ending = check_limits(request.limits, progress, work);
        if (has_found) so_far_.ending = Ending::FirstFinding;
        if (so_far_.ending != Ending::Complete) return;
        if (request.limits.on_progress && node % kStatesPerReport == 0)
            request.limits.on_progress(progress);

        store_.read(node, state);
        choices.moves.clear();
        if (store_.mark(node) == 0) {
            machine_.list_choices(state, choices);
            if (choices.moves.empty() && !has_outcome(node)) flags_[node] |= kDeadlock;
            so_far_.note_choices(choices);
            so_far_.cautions.note_state(vm::View(machine_, state));
        }
        if ((store_.mark(node) == 0 || has_outcome(node)) &&
            !locked_out(vm::View(machine_, state)).empty())
            flags_[node] |= kDeadlock;
        for (const vm::Move move : choices.moves) {
            next = state;
            so_far_.cautions.note_move(vm::View(machine_, state), move);
            const vm::StepResult result = machine_.step(next, move);
            so_far_.cautions.note_result(result);
            work += result.work;
            const Node to = add(next, result.fault, {node, move}, request.races);
            if (request.liveness) graph_.add_edge({to, move, result});
            has_found = has_found || !(findings_at(to) & request.stops_at).empty();
        }
        has_found = has_found || !(findings_at(node) & request.stops_at).empty();
        if (request.liveness)
            graph_.close_node(vm::View(machine_, state).may_starve(), choices.ready);
    }
}

vm::State StateSpace::state(Node node) const {
    vm::State words(machine_.layout().size());
    store_.read(node, words);
    return words;
}

Node StateSpace::find(const vm::State& state, vm::Cause cause) const {
    return store_.find(state, static_cast<std::uint8_t>(cause));
}

vm::FindingSet StateSpace::findings_at(Node node) const {
    vm::FindingSet found;
    if (const auto kind = finding_of(static_cast<vm::Cause>(store_.mark(node)))) found.add(*kind);
    if ((flags_[node] & kDeadlock) != 0) found.add(vm::FindingKind::Deadlock);
    if ((flags_[node] & kRace) != 0) found.add(vm::FindingKind::DataRace);
    return found;
}

vm::Schedule StateSpace::path_to(Node node) const {
    vm::Schedule path;
    for (; node != 0; node = parent(node)) path.push_back(arrivals_[node].move);
    std::reverse(path.begin(), path.end());
    return path;
}

Report StateSpace::report(const Request& request) const {
    Report report = so_far_;
    report.states = size();
    for (Node node = 0; node < size(); ++node) {
        if (has_outcome(node)) {
            const auto [entry, is_new] = report.outcomes.try_emplace(machine_.outcome(state(node)));
            if (is_new && request.outcome_schedules) entry->second = path_to(node);
        }
        for (const vm::FindingKind kind : findings_at(node).kinds()) {
            if (report.find(kind) == nullptr) report.findings.push_back({kind, path_to(node), {}});
        }
    }
    if (request.liveness) {
        for (const Lasso& lasso :
             nearest_fair_cycles(graph_, vm::FindingSet::standard(), request.limits.stop)) {
            report.findings.push_back({lasso.kind, path_to(lasso.entry), moves_of(lasso.cycle)});
        }
        if (const std::optional<SampledDraw> trap =
                report.complete() && report.samples_chance
                    ? find_sample_trap(graph_, vm::FindingSet::standard() - report.kinds(),
                                       request.limits.stop)
                    : std::nullopt) {
            report.machine_limit = sample_limit(machine_, state(trap->node), trap->thread);
            report.ending = Ending::MachineLimit;
        }
        if (request.limits.stop.stop_requested()) report.ending = Ending::Interrupted;
    }
    std::sort(report.findings.begin(), report.findings.end(),
              [](const Finding& a, const Finding& b) { return a.kind < b.kind; });
    if (request.overtaking && request.liveness && report.complete() &&
        machine_.program().has_sections()) {
        std::vector<lang::Pc> places;
        for (Node node = 0; node < size(); ++node) {
            if (store_.mark(node) == 0) {
                add_places(machine_, state(node), places);
                continue;
            }
            // A run that has failed is over for every thread.
            for (const lang::Thread& thread : machine_.program().threads)
                places.push_back(thread.code.end());
        }
        const OvertakingRoute route = find_overtaking(
            machine_, graph_,
            [&](Node node, ThreadId thread) {
                return places[node * machine_.thread_count() + index_of(thread)];
            },
            request.limits.stop);
        report.overtaking = {route.bound,         route.waiter,         path_to(route.start),
                             moves_of(route.lap), moves_of(route.lead), moves_of(route.cycle)};
        if (request.limits.stop.stop_requested()) report.stop_short();
    }
    return report;
}

}  // namespace interleave::prover
