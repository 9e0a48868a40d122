// Livelock, starvation and bounded waiting, in the graph that a search has so far.

#include <algorithm>
#include <array>
#include <cstddef>
#include <ranges>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "prover/both_cores.hpp"
#include "prover/reduced/search.hpp"

namespace interleave::prover {

vm::Move ReducedSearch::real_move(Node from, const Edge& edge) {
    if (graph_.twins().empty()) return edge.move;
    const std::size_t place = index_of(edge.move.thread);
    const Code stance = set_.get(set_.key(from), codec_.shared_fields() + place);
    std::vector<Code> stances(codes_.size());
    codec_.encode(state_, stances);
    unpack(edge.to, codes_);
    std::vector<vm::Move> moves = machine_.choices(state_).moves;
    // Twins take turns, so that a cycle is fair to each.
    std::ranges::stable_sort(
        moves, {}, [&](vm::Move move) { return std::ranges::find(twins_in_turn_, move.thread); });
    for (const vm::Move move : moves) {
        const std::size_t t = index_of(move.thread);
        if (move.kind != edge.move.kind || codec_.family_of(t) != codec_.family_of(place) ||
            stances[codec_.shared_fields() + t] != stance || !leads_to_codes(state_, move))
            continue;
        if (std::erase(twins_in_turn_, move.thread) > 0) twins_in_turn_.push_back(move.thread);
        return move;
    }
    lose_way();
}

Node ReducedSearch::follow(Node from, std::span<const Edge> edges, vm::Schedule& schedule) {
    for (const Edge& edge : edges)
        folder_.stride(state_, real_move(std::exchange(from, edge.to), edge), &schedule);
    return from;
}

vm::Schedule ReducedSearch::settled_cycle(Node from, std::span<const Edge> cycle,
                                          vm::Schedule& schedule) {
    // Dead locals, which the search forgot, may take a lap to settle; and blocks and twins, whose
    // names it forgot, may take several to come round.
    struct Start {
        vm::State state;
        std::vector<ThreadId> twins_in_turn;
        std::size_t step;
    };
    std::vector<Start> starts;
    while (true) {
        const auto same = std::ranges::find_if(starts, [&](const Start& start) {
            return start.state == state_ && start.twins_in_turn == twins_in_turn_;
        });
        if (same != starts.end()) {
            vm::Schedule laps(schedule.begin() + static_cast<std::ptrdiff_t>(same->step),
                              schedule.end());
            schedule.resize(same->step);
            return laps;
        }
        starts.push_back({state_, twins_in_turn_, schedule.size()});
        follow(from, cycle, schedule);
    }
}

OvertakingRoute ReducedSearch::report_cycles(bool looks_for_cycles, bool looks_at_waiting) {
    constexpr std::size_t kStatesWorthAThread = 20'000;
    const vm::FindingSet kinds = looks_for_cycles ? plan_.cycles - log_.kinds() : vm::FindingSet();
    const vm::FindingSet livelock = kinds - vm::FindingSet{vm::FindingKind::Starvation};
    const auto place = [&](Node node, ThreadId thread) {
        const Code record = set_.get(set_.key(node), codec_.shared_fields() + index_of(thread));
        return codec_.stance(index_of(thread), record).pc;
    };
    std::array<std::vector<Lasso>, 2> lassos;
    OvertakingRoute route;
    // Only livelock asks who could take a lock, which unpacks states.
    on_both_cores(
        graph_.expanded() > kStatesWorthAThread,
        [&] { lassos[1] = nearest_fair_cycles(graph_, kinds - livelock, plan_.limits.stop); },
        [&] {
            lassos[0] = nearest_fair_cycles(graph_, livelock, plan_.limits.stop);
            if (looks_at_waiting)
                route = find_overtaking(machine_, graph_, place, plan_.limits.stop);
        });
    for (const Lasso& lasso : lassos | std::views::join) {
        Finding finding{lasso.kind, path_to(lasso.entry), {}};
        finding.cycle = settled_cycle(lasso.entry, lasso.cycle, finding.schedule);
        log_.add(std::move(finding), plan_.route);
    }
    return route;
}

void ReducedSearch::report_overtaking(const OvertakingRoute& route, bool is_graph_whole) {
    if (!wants_overtaking()) return;
    if (plan_.limits.stop.stop_requested() || (route.bound && !is_graph_whole)) return;
    Overtaking& found = report_.overtaking.emplace(Overtaking{route.bound, route.waiter});
    if (!route.waiter) return;
    found.way = path_to(route.start);
    follow(route.start, route.lap, found.lap);
    const Node end = follow(route.start, route.lead, found.lead);
    found.cycle = settled_cycle(end, route.cycle, found.lead);
}

}  // namespace interleave::prover
