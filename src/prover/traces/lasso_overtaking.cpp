#include "prover/traces/lasso_overtaking.hpp"

#include <vector>

#include "prover/fair_cycles.hpp"
#include "prover/overtaking.hpp"

namespace interleave::prover {

std::optional<Overtaking> endless_overtaking_in(const vm::Machine& machine, const Finding& lasso) {
    vm::State state = machine.initial_state();
    for (const vm::Move move : lasso.schedule) machine.step(state, move);
    // The cycle as a graph, in which every other move leads nowhere.
    Graph graph;
    std::vector<lang::Pc> places;
    for (const vm::Move taken : lasso.cycle) {
        add_places(machine, state, places);
        for (const vm::Move move : machine.choices(state).moves) {
            if (move != taken) graph.add_edge({kNoNode, move});
        }
        const auto next = static_cast<Node>((graph.expanded() + 1) % lasso.cycle.size());
        graph.add_edge({next, taken, machine.step(state, taken)});
        graph.close_node({}, 0);
    }
    const auto place = [&](Node node, ThreadId thread) {
        return places[node * machine.thread_count() + index_of(thread)];
    };
    const OvertakingRoute route = find_overtaking(machine, graph, place, {});
    if (route.bound) return std::nullopt;
    Overtaking found{std::nullopt,        route.waiter,         lasso.schedule,
                     moves_of(route.lap), moves_of(route.lead), moves_of(route.cycle)};
    found.way.insert(found.way.end(), lasso.cycle.begin(), lasso.cycle.begin() + route.start);
    return found;
}

}  // namespace interleave::prover
