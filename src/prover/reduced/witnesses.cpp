// The search keeps only each state's parent. A schedule is found again by walking the real machine
// along that chain, trying its strides until one lands on the next state.

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "prover/overtaking.hpp"
#include "prover/reduced/search.hpp"

namespace interleave::prover {
namespace {

/// Strides run private ops ahead. Those that nothing came to depend on only clutter a trace.
vm::Schedule without_idle_steps(const vm::Machine& machine, const vm::Schedule& schedule) {
    vm::State state = machine.initial_state();
    std::vector<bool> is_private_step;
    for (const vm::Move move : schedule) {
        is_private_step.push_back(move.kind == vm::MoveKind::Run &&
                                  is_private(vm::View(machine, state).op(move.thread).code));
        machine.step(state, move);
    }
    vm::Schedule kept;
    vm::ThreadSet needed;
    for (std::size_t i = schedule.size(); i-- > 0;) {
        if (!is_private_step[i] || kept.empty()) needed.add(schedule[i].thread);
        if (needed.contains(schedule[i].thread)) kept.push_back(schedule[i]);
    }
    return {kept.rbegin(), kept.rend()};
}

}  // namespace

vm::Schedule ReducedSearch::path_to(Node node, vm::State& state) {
    std::vector<Node> chain;
    for (; node != 0; node = parents_[node]) chain.push_back(node);
    vm::Schedule schedule;
    state = machine_.initial_state();
    folder_.start(state, &schedule);
    for (auto next = chain.rbegin(); next != chain.rend(); ++next) {
        unpack(*next, codes_);
        machine_.list_choices(state, choices_);
        const auto found =
            std::find_if(choices_.moves.begin(), choices_.moves.end(), [&](vm::Move move) {
                next_ = state;
                if (folder_.stride(next_, move).fault) return false;
                codec_.encode(next_, next_codes_);
                codec_.sort_families(next_codes_);
                return next_codes_ == codes_;
            });
        if (found == choices_.moves.end())
            throw std::logic_error(
                "the prover lost its way to a state; try --plain, and please report this");
        folder_.stride(state, *found, &schedule);
    }
    return schedule;
}

Finding ReducedSearch::witness(vm::FindingKind kind, Node node) {
    Finding finding{kind, path_to(node, state_), {}};
    if (kind == vm::FindingKind::DataRace) return finding;
    // With no move left, the node is the finding: a deadlock, or a failing `final`.
    for (const vm::Move move : machine_.choices(state_).moves) {
        next_ = state_;
        if (finding_of(folder_.stride(next_, move).fault.cause) != kind) continue;
        folder_.stride(state_, move, &finding.schedule);
        if (!machine_.restricts_scheduling())
            finding.schedule = without_idle_steps(machine_, finding.schedule);
        break;
    }
    return finding;
}

Finding ReducedSearch::witness(const Lasso& lasso) {
    Finding finding{lasso.kind, path_to(lasso.entry, state_), {}};
    finding.cycle = settled_cycle(lasso.cycle, finding.schedule);
    return finding;
}

vm::Schedule ReducedSearch::settled_cycle(std::span<const Edge> cycle, vm::Schedule& schedule) {
    // Dead locals, which the search forgot, may take a lap to settle; and blocks, whose names it
    // forgot, may take several to come round.
    std::vector<std::pair<vm::State, std::size_t>> starts;
    while (true) {
        const auto same = std::find_if(starts.begin(), starts.end(),
                                       [&](const auto& start) { return start.first == state_; });
        if (same != starts.end()) {
            vm::Schedule laps(schedule.begin() + static_cast<std::ptrdiff_t>(same->second),
                              schedule.end());
            schedule.resize(same->second);
            return laps;
        }
        starts.emplace_back(state_, schedule.size());
        for (const Edge& edge : cycle) folder_.stride(state_, edge.move, &schedule);
    }
}

void ReducedSearch::add_overtaking() {
    const auto place = [&](Node node, ThreadId thread) {
        const Code block = set_.get(set_.key(node), codec_.shared_fields() + index_of(thread));
        return codec_.pc(index_of(thread), block);
    };
    const OvertakingRoute route = find_overtaking(machine_, graph_, place, request_.limits.stop);
    Overtaking& found = report_.overtaking.emplace(Overtaking{route.bound, route.waiter});
    if (request_.limits.stop.stop_requested()) return report_.stop_short();
    if (!route.waiter) return;
    found.way = path_to(route.start, state_);
    for (const Edge& edge : route.lap) folder_.stride(state_, edge.move, &found.lap);
    for (const Edge& edge : route.lead) folder_.stride(state_, edge.move, &found.lead);
    found.cycle = settled_cycle(route.cycle, found.lead);
}

void ReducedSearch::add_witnesses() {
    for (const auto& [kind, node] : found_at_) report_.findings.push_back(witness(kind, node));
    if (request_.liveness) {
        for (const Lasso& lasso : nearest_fair_cycles(graph_, request_.limits.stop))
            report_.findings.push_back(witness(lasso));
        if (request_.limits.stop.stop_requested()) report_.stop_short();
        if (request_.overtaking && report_.complete() && machine_.program().has_sections())
            add_overtaking();
    }
    std::sort(report_.findings.begin(), report_.findings.end(),
              [](const Finding& a, const Finding& b) { return a.kind < b.kind; });
    for (const auto& [outcome, node] : outcomes_at_)
        report_.outcomes[outcome] =
            request_.outcome_schedules ? path_to(node, state_) : vm::Schedule();
}

}  // namespace interleave::prover
