#include "prover/cheapest.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "prover/fairness.hpp"

namespace interleave::prover {

CheapestPaths::CheapestPaths(const Graph& graph, const std::vector<bool>& useful,
                             std::size_t threads, Position start)
    : graph_(graph),
      useful_(useful),
      lanes_(threads + 1),
      start_(start),
      arrivals_(useful.size() * lanes_) {
    arrivals_[slot_of(start)].cost = {};
    pending_.emplace(Cost{}, slot_of(start));
}

std::optional<Position> CheapestPaths::settle_next() {
    while (!pending_.empty()) {
        const auto [cost, slot] = pending_.top();
        pending_.pop();
        if (cost != arrivals_[slot].cost) continue;
        Position here{static_cast<Node>(slot / lanes_), {}};
        if (slot % lanes_ != 0) here.last = id_at<ThreadId>(slot % lanes_ - 1);
        for (const Edge& edge : graph_.edges(here.node)) {
            if (!useful_[edge.to]) continue;
            Position there = here;
            const Cost total = cost + there.take(edge);
            Arrival& arrival = arrivals_[slot_of(there)];
            if (arrival.cost <= total) continue;
            arrival = {total, here, edge.move};
            pending_.emplace(total, slot_of(there));
        }
        return here;
    }
    return std::nullopt;
}

vm::Schedule CheapestPaths::path_to(Position position) const {
    vm::Schedule path;
    for (; position != start_; position = arrivals_[slot_of(position)].from) {
        path.push_back(arrivals_[slot_of(position)].move);
    }
    std::reverse(path.begin(), path.end());
    return path;
}

std::optional<CostedCycle> cheapest_cycle(const Graph& graph, const FairRegion& region,
                                          Position entry, Cost so_far, Cost to_beat,
                                          std::size_t& budget) {
    struct Walk {
        Position end;
        CycleTally tally;
        std::size_t before;
        vm::Move move;
    };
    using Candidate = std::pair<Cost, std::size_t>;
    std::vector<Walk> walks{{entry, {}, 0, {}}};
    walks[0].tally.add_state(graph.able(entry.node), graph.ready(entry.node));
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> pending;
    pending.emplace(so_far, 0);
    std::set<std::tuple<Node, std::optional<ThreadId>, vm::Agents, vm::Agents, bool>> settled;

    for (; !pending.empty() && budget > 0; --budget) {
        auto [cost, index] = pending.top();
        pending.pop();
        const Walk walk = walks[index];
        if (index != 0 && walk.end.node == entry.node &&
            walk.tally.finding(vm::ThreadSet::of(region.waiter)) == region.kind) {
            CostedCycle found{cost, {}};
            for (; index != 0; index = walks[index].before)
                found.moves.push_back(walks[index].move);
            std::reverse(found.moves.begin(), found.moves.end());
            return found;
        }
        // Walks that end alike and owe the same have the same futures.
        if (!settled
                 .emplace(walk.end.node, walk.end.last,
                          walk.tally.always_ready & ~walk.tally.stepped, walk.tally.owed(),
                          walk.tally.progressed.empty())
                 .second) {
            continue;
        }
        for (const Edge& edge : graph.edges(walk.end.node)) {
            if (!region.permits(edge) || !region.contains(edge.to)) continue;
            Walk longer{walk.end, walk.tally, index, edge.move};
            const Cost total = cost + longer.end.take(edge);
            if (to_beat <= total) continue;
            longer.tally.add_step(edge.move, edge.did);
            longer.tally.add_state(graph.able(edge.to), graph.ready(edge.to));
            pending.emplace(total, walks.size());
            walks.push_back(longer);
        }
    }
    return std::nullopt;
}

}  // namespace interleave::prover
