// Livelock, starvation and bounded waiting, in the graph that a search has so far.

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "prover/overtaking.hpp"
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

void ReducedSearch::report_cycles() {
    for (const Lasso& lasso :
         nearest_fair_cycles(graph_, plan_.cycles - log_.kinds(), plan_.limits.stop)) {
        Finding finding{lasso.kind, path_to(lasso.entry, state_), {}};
        finding.cycle = settled_cycle(lasso.entry, lasso.cycle, finding.schedule);
        log_.add(std::move(finding), plan_.route);
    }
}

void ReducedSearch::report_overtaking(bool is_graph_whole) {
    if (!plan_.overtaking || report_.overtaking) return;
    const auto place = [&](Node node, ThreadId thread) {
        const Code block = set_.get(set_.key(node), codec_.shared_fields() + index_of(thread));
        return codec_.pc(index_of(thread), block);
    };
    const OvertakingRoute route = find_overtaking(machine_, graph_, place, plan_.limits.stop);
    if (plan_.limits.stop.stop_requested() || (route.bound && !is_graph_whole)) return;
    Overtaking& found = report_.overtaking.emplace(Overtaking{route.bound, route.waiter});
    if (!route.waiter) return;
    found.way = path_to(route.start, state_);
    follow(route.start, route.lap, found.lap);
    const Node end = follow(route.start, route.lead, found.lead);
    found.cycle = settled_cycle(end, route.cycle, found.lead);
}

}  // namespace interleave::prover
