// The search keeps only each state's parent. A schedule is found again by walking the real machine
// along that chain, trying its strides until one lands on the next state.

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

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

void ReducedSearch::lose_way() const {
    if (is_false_start()) throw Overtaken();
    throw std::logic_error(
        "the prover lost its way to a state; try --plain, and please report this");
}

bool ReducedSearch::leads_to_codes(const vm::State& state, vm::Move move) {
    next_ = state;
    if (folder_.stride(next_, move).fault) return false;
    codec_.encode(next_, next_codes_);
    codec_.sort_families(next_codes_);
    return next_codes_ == codes_;
}

vm::Schedule ReducedSearch::path_to(Node node, vm::State& state) {
    std::vector<Node> chain;
    for (; node != 0; node = parents_[node]) chain.push_back(node);
    vm::Schedule schedule;
    state = machine_.initial_state();
    folder_.start(state, &schedule);
    for (auto next = chain.rbegin(); next != chain.rend(); ++next) {
        // Blocks that have leaked are named by the names that they had, so the search's own are
        // used.
        vm::State known = state;
        if (renamed_sites_.any()) {
            unpack(parents_[*next], codes_);
            codec_.decode(codes_, known);
        }
        unpack(*next, codes_);
        machine_.list_choices(state, choices_);

        const auto found = std::ranges::find_if(
            choices_.moves, [&](vm::Move move) { return leads_to_codes(known, move); });
        if (found == choices_.moves.end()) lose_way();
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

void ReducedSearch::report_failures() {
    for (const auto& [kind, node] : found_at_) {
        if (!log_.wants(kind)) continue;
        Finding finding = witness(kind, node);
        if (is_false_start()) throw Overtaken();
        log_.add(std::move(finding), plan_.route);
    }
}

}  // namespace interleave::prover
