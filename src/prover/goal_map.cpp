#include "prover/goal_map.hpp"

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>

#include "prover/cheapest.hpp"
#include "prover/traces/playback.hpp"

namespace interleave::prover {
namespace {

/// Past this, the best cycle so far is given, and not called the best.
constexpr std::size_t kCycleSearchBudget = 1'500'000;

}  // namespace

int count_switches(std::span<const vm::Move> schedule) {
    Position position;
    Cost cost;
    for (const vm::Move move : schedule) cost = cost + position.take({0, move});
    return static_cast<int>(cost.switches);
}

GoalMap::GoalMap(const StateSpace& space, vm::FindingSet goal, const std::stop_token& stop)
    : space_(space), goal_(goal), targets_(space.size()), on_cycle_(space.size()) {
    for (Node node = 0; node < space.size(); ++node)
        targets_[node] = !(space.findings_at(node) & goal).empty();
    for_each_fair_region(space.graph(), goal, stop, [&](const FairRegion& region) {
        for (const Node node : region.nodes) on_cycle_[node] = true;
        regions_.push_back(region);
    });
    spread_backwards();
}

GoalMap::GoalMap(const StateSpace& space, std::vector<bool> targets)
    : space_(space), targets_(std::move(targets)), on_cycle_(space.size()) {
    spread_backwards();
}

void GoalMap::spread_backwards() {
    const Graph& graph = space_.graph();
    std::vector<std::size_t> first(space_.size() + 1);
    for (Node node = 0; node < space_.size(); ++node) {
        for (const Edge& edge : graph.edges(node)) ++first[edge.to];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<Node> sources(first.back());
    std::vector<Node> pending;
    can_win_.resize(space_.size());
    for (Node node = 0; node < space_.size(); ++node) {
        for (const Edge& edge : graph.edges(node)) sources[--first[edge.to]] = node;
        can_win_[node] = is_goal(node);
        if (is_goal(node)) pending.push_back(node);
    }
    while (!pending.empty()) {
        const Node node = pending.back();
        pending.pop_back();
        for (std::size_t i = first[node]; i < first[node + 1]; ++i) {
            if (can_win_[sources[i]]) continue;
            can_win_[sources[i]] = true;
            pending.push_back(sources[i]);
        }
    }
}

std::optional<Plan> GoalMap::plan(Node from, std::optional<ThreadId> last,
                                  const std::stop_token& stop) const {
    if (!can_win(from)) return std::nullopt;
    const Graph& graph = space_.graph();
    CheapestPaths paths(graph, can_win_, space_.machine().thread_count(), {from, last});
    std::optional<Plan> best;
    Cost best_cost{UINT32_MAX, 0};
    std::size_t budget = kCycleSearchBudget;
    const auto consider = [&](vm::FindingKind kind, Position entry, Cost cost, vm::Schedule cycle) {
        if (best_cost <= cost) return;
        best_cost = cost;
        best = Plan{
            {kind, paths.path_to(entry), std::move(cycle)}, static_cast<int>(cost.switches), false};
    };

    while (const std::optional<Position> reached = paths.settle_next()) {
        if (stop.stop_requested()) return std::nullopt;
        const Position position = *reached;
        const Cost so_far = paths.cost_of(position);
        if (best_cost <= so_far || (best && budget == 0)) break;
        if (targets_[position.node]) {
            const std::vector<vm::FindingKind> kinds =
                (space_.findings_at(position.node) & goal_).kinds();
            consider(kinds.empty() ? vm::FindingKind{} : kinds.front(), position, so_far, {});
        }
        if (!on_cycle_[position.node]) continue;
        for (const FairRegion& region : regions_) {
            if (!region.contains(position.node)) continue;
            if (!best) {
                // A quick cycle first: it bounds the exact search, and stands if that runs out.
                Position end = position;
                Cost cost = so_far;
                const std::vector<Edge> cycle = fair_cycle_in(graph, region, position.node);
                for (const Edge& edge : cycle) cost = cost + end.take(edge);
                consider(region.kind, position, cost, moves_of(cycle));
            }
            auto cycle = cheapest_cycle(graph, region, position, so_far, best_cost, budget);
            if (!cycle) continue;
            // That search knows nothing of luck.
            if (graph.could_take &&
                play_back(space_.machine(), space_.state(position.node), cycle->moves)
                        ->cycle_finding != region.kind) {
                budget = 0;
            } else {
                consider(region.kind, position, cycle->cost, std::move(cycle->moves));
            }
        }
    }
    if (best) best->is_best = space_.complete() && budget > 0;
    return best;
}

}  // namespace interleave::prover
