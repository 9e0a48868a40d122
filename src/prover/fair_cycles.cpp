#include "prover/fair_cycles.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <utility>

#include <cstdint>
#include "prover/components.hpp"
#include "prover/fairness.hpp"

namespace interleave::prover {
namespace {

using Nodes = std::vector<Node>;
using vm::FindingKind;

/// Names the agents of any node by those of one. A twin that is never given a turn keeps its
/// stance, so a cycle is fair to twins if it is fair to each stance: they can take the turns by
/// rota.
class Roles {
public:
    Roles(const Graph& graph, Node reference) : graph_(graph) {
        for (const ThreadId twin : graph.twins())
            stances_.emplace_back(graph.stance(reference, twin), vm::agent_of({twin}));
    }

    [[nodiscard]] vm::Agents of(Node node, vm::Agents agents) const {
        vm::Agents roles = agents & ~graph_.twins().bits();
        for (const ThreadId twin : graph_.twins() & vm::ThreadSet(agents)) {
            const auto found =
                std::ranges::find(stances_, graph_.stance(node, twin), &Stance::first);
            if (found != stances_.end()) roles |= found->second;
        }
        return roles;
    }
    [[nodiscard]] vm::Agents able(Node node) const { return of(node, graph_.able(node)); }
    [[nodiscard]] vm::Agents ready(Node node) const { return of(node, graph_.ready(node)); }

    void add_state(CycleTally& tally, Node node) const {
        // Only those that have always been ready can be owed anything.
        if (tally.always_ready != 0) tally.add_state(able(node), ready(node));
    }
    void add_step(CycleTally& tally, Node from, const Edge& edge) const {
        const vm::Agents before = tally.stepped;
        tally.add_step(edge.move, edge.did);
        tally.stepped = before | (tally.always_ready != 0 ? of(from, agent_of(edge.move)) : 0);
    }

private:
    using Stance = std::pair<std::uint64_t, vm::Agents>;

    const Graph& graph_;
    std::vector<Stance> stances_;
};

/// What is made of a draw of which only some values were tried.
enum class Samples : std::uint8_t { MayLeadOut, StandForAll };

class RegionSearch {
public:
    RegionSearch(const Graph& graph, Samples samples, const std::stop_token& stop,
                 const std::function<void(const FairRegion&)>& visit)
        : graph_(graph),
          samples_(samples),
          finder_(graph, stop),
          stop_(stop),
          visit_(visit),
          member_(graph.expanded()) {}

    void run(vm::FindingSet kinds) {
        Nodes all(graph_.expanded());
        std::iota(all.begin(), all.end(), Node{0});
        const auto repeatable = [](const Edge& edge) { return !edge.did.is_incidental; };
        const auto idle = [&](const Edge& edge) { return repeatable(edge) && !edge.did.progress; };
        if (kinds.contains(FindingKind::Starvation))
            look_for(FindingKind::Starvation, all, repeatable);
        if (kinds.contains(FindingKind::Livelock)) look_for(FindingKind::Livelock, all, idle);
    }

private:
    template <typename Allowed>
    void look_for(FindingKind kind, const Nodes& nodes, const Allowed& allowed) {
        for (const Nodes& component : finder_.split(nodes, allowed)) {
            if (could_be_fair(tally(component, allowed), component))
                try_each_waiter(kind, component);
        }
    }

    /// As if one cycle took in all of the component.
    template <typename Allowed>
    CycleTally tally(const Nodes& component, const Allowed& allowed) {
        CycleTally total;
        const Roles roles(graph_, component.front());
        for (const Node node : component) member_[node] = true;
        for (const Node node : component) {
            roles.add_state(total, node);
            for (const Edge& edge : graph_.edges(node)) {
                if (edge.to < member_.size() && member_[edge.to] && allowed(edge)) {
                    roles.add_step(total, node, edge);
                }
            }
        }
        for (const Node node : component) member_[node] = false;
        return total;
    }

    /// Someone owed a turn can still be avoided, by keeping to states where it is passed over.
    [[nodiscard]] bool could_be_fair(const CycleTally& total, const Nodes& component) const {
        const Roles roles(graph_, component.front());
        return std::ranges::any_of(
            component, [&](Node node) { return (roles.able(node) & total.owed()) == 0; });
    }

    void try_each_waiter(FindingKind kind, const Nodes& component) {
        vm::ThreadSet waiters;
        for (const Node node : component) waiters = waiters | graph_.unfinished(node);
        for (const ThreadId waiter : waiters - graph_.twins()) {
            FairRegion region{kind, waiter, {}};
            if (graph_.could_take)
                region.drawers = kind == FindingKind::Livelock ? vm::ThreadSet(UINT32_MAX)
                                                               : vm::ThreadSet::of(waiter);
            if (!stop_.stop_requested()) narrow(std::move(region), component);
        }
    }

    /// Bars the draws of which some value leads out of the component, and gives whether there were
    /// any.
    bool bar_lucky_draws(FairRegion& region, const Nodes& component) const {
        const std::size_t before = region.barred.size();
        for (const Node node : component) {
            vm::ThreadSet lucky;
            const auto draws = [&](const Edge& edge) {
                return edge.move.kind == vm::MoveKind::Pick &&
                       region.drawers.contains(edge.move.thread);
            };
            for (const Edge& edge : graph_.edges(node)) {
                const bool may_lead_out = edge.did.samples && samples_ == Samples::MayLeadOut;
                if (draws(edge) && (may_lead_out || !region.permits(edge) ||
                                    !std::ranges::binary_search(component, edge.to)))
                    lucky.add(edge.move.thread);
            }
            for (const Edge& edge : graph_.edges(node)) {
                if (draws(edge) && lucky.contains(edge.move.thread)) region.barred.insert(&edge);
            }
        }
        return region.barred.size() > before;
    }

    /// Takes out the states that a fair run, which survives luck, cannot come back to for ever.
    void drop_unfair(const FairRegion& region, const CycleTally& total, Nodes& component) const {
        const Roles roles(graph_, component.front());
        const bool asks_luck =
            total.owed() == 0 && graph_.could_take && region.kind == FindingKind::Livelock;
        std::erase_if(component, [&](Node node) {
            return asks_luck
                       ? !graph_.could_take(node, vm::ThreadSet(UINT32_MAX) - total.took).empty()
                       : (roles.able(node) & total.owed()) != 0;
        });
    }

    void narrow(FairRegion region, const Nodes& nodes) {
        const auto permitted = [&](const Edge& edge) { return region.permits(edge); };
        for (Nodes& component : finder_.split(nodes, permitted)) {
            const CycleTally total = tally(component, permitted);
            if (region.kind == FindingKind::Starvation && total.progressed.empty()) continue;
            const std::size_t size = component.size();
            std::sort(component.begin(), component.end());
            drop_unfair(region, total, component);
            if (component.size() < size || bar_lucky_draws(region, component)) {
                narrow(region, component);
                continue;
            }
            // A thread that has not been created, or stands at a join, is not waiting there.
            const auto entry = std::find_if(component.begin(), component.end(), [&](Node node) {
                return graph_.unfinished(node).contains(region.waiter);
            });
            if (entry == component.end()) continue;
            region.entry = *entry;
            region.takers = graph_.could_take && region.kind == FindingKind::Livelock
                                ? total.took
                                : vm::ThreadSet();
            region.nodes = std::move(component);
            visit_(region);
            region.nodes.clear();
        }
    }

    const Graph& graph_;
    Samples samples_;
    ComponentFinder finder_;
    const std::stop_token& stop_;
    const std::function<void(const FairRegion&)>& visit_;
    std::vector<bool> member_;
};

/// A `main` that is as good as gone is in no fair cycle, but may yet fail on its way out. Gives a
/// sampled draw in a loop of its own that it cannot leave.
std::optional<SampledDraw> find_trapped_main(const Graph& graph, const std::stop_token& stop) {
    const auto is_mains = [](const Edge& edge) { return edge.move.thread == ThreadId{}; };
    const auto idles = [&](const Edge& edge) {
        return is_mains(edge) && edge.did.is_incidental && !edge.did.progress;
    };
    Nodes all(graph.expanded());
    std::iota(all.begin(), all.end(), Node{0});
    for (Nodes& component : ComponentFinder(graph, stop).split(all, idles)) {
        std::ranges::sort(component);
        std::optional<SampledDraw> draw;
        bool is_closed = true;
        for (const Node node : component) {
            for (const Edge& edge : graph.edges(node)) {
                if (!is_mains(edge)) continue;
                is_closed =
                    is_closed && idles(edge) && std::ranges::binary_search(component, edge.to);
                if (edge.did.samples && !draw) draw = {node, edge.move.thread};
            }
        }
        if (is_closed && draw) return draw;
    }
    return std::nullopt;
}

/// A shortest walk within the region whose last edge is `wanted`. There must be one.
std::vector<Edge> walk_to(const Graph& graph, const FairRegion& region, Node from,
                          const std::function<bool(Node, const Edge&)>& wanted) {
    std::unordered_map<Node, std::pair<Node, Edge>> came_by{{from, {}}};
    for (std::deque<Node> pending{from};; pending.pop_front()) {
        Node node = pending.at(0);
        for (const Edge& edge : graph.edges(node)) {
            if (!region.permits(edge) || !region.contains(edge.to)) continue;
            if (wanted(node, edge)) {
                std::vector<Edge> walk{edge};
                for (; node != from; node = came_by[node].first)
                    walk.push_back(came_by[node].second);
                std::reverse(walk.begin(), walk.end());
                return walk;
            }
            if (came_by.try_emplace(edge.to, node, edge).second) pending.push_back(edge.to);
        }
    }
}

}  // namespace

bool FairRegion::contains(Node node) const {
    return std::binary_search(nodes.begin(), nodes.end(), node);
}

void for_each_fair_region(const Graph& graph, vm::FindingSet kinds, const std::stop_token& stop,
                          const std::function<void(const FairRegion&)>& visit) {
    if (kinds.has_cycles()) RegionSearch(graph, Samples::MayLeadOut, stop, visit).run(kinds);
}

std::vector<Edge> fair_cycle_in(const Graph& graph, const FairRegion& region, Node entry) {
    std::vector<Edge> cycle;
    CycleTally tally;
    const Roles roles(graph, entry);
    roles.add_state(tally, entry);
    // Each value of each draw that the cycle comes to, and whether it has been drawn.
    std::map<std::tuple<Node, ThreadId, std::uint8_t>, bool> draws;
    const auto key_of = [](Node from, const Edge& edge) {
        return std::tuple{from, edge.move.thread, edge.move.choice};
    };
    const auto is_due = [&](Node from, const Edge& edge) {
        const auto found = draws.find(key_of(from, edge));
        return edge.move.kind == vm::MoveKind::Pick && found != draws.end() && !found->second;
    };
    const auto note_draw = [&](Node from, const Edge& edge) {
        if (edge.move.kind != vm::MoveKind::Pick || !region.drawers.contains(edge.move.thread))
            return;
        for (const Edge& other : graph.edges(from)) {
            if (other.move.kind == vm::MoveKind::Pick && other.move.thread == edge.move.thread)
                draws[key_of(from, other)] |= other.move == edge.move;
        }
    };
    for (Node here = entry;; here = cycle.back().to) {
        const vm::Agents owed = tally.owed();
        const bool needs_progress =
            region.kind == FindingKind::Starvation && tally.progressed.empty();
        const vm::ThreadSet takers = region.takers - tally.took;
        const bool only_home_left =
            owed == 0 && !needs_progress && takers.empty() &&
            std::ranges::all_of(draws, [](const auto& draw) { return draw.second; });
        if (only_home_left && here == entry && !cycle.empty()) return cycle;
        const auto helps = [&](Node from, const Edge& edge) {
            if (only_home_left) return edge.to == entry;
            return (needs_progress && edge.did.progress) || is_due(from, edge) ||
                   (edge.did.takes && takers.contains(edge.move.thread)) ||
                   (owed & (roles.of(from, agent_of(edge.move)) | ~roles.ready(edge.to))) != 0;
        };
        for (const Edge& edge : walk_to(graph, region, here, helps)) {
            const Node from = cycle.empty() ? entry : cycle.back().to;
            note_draw(from, edge);
            roles.add_step(tally, from, edge);
            roles.add_state(tally, edge.to);
            cycle.push_back(edge);
        }
    }
}

std::vector<Lasso> nearest_fair_cycles(const Graph& graph, vm::FindingSet kinds,
                                       const std::stop_token& stop) {
    if (!kinds.has_cycles()) return {};
    std::map<FindingKind, FairRegion> nearest;
    for_each_fair_region(graph, kinds, stop, [&](const FairRegion& region) {
        const auto [entry, is_first] = nearest.try_emplace(region.kind, region);
        if (!is_first && region.entry < entry->second.entry) entry->second = region;
    });
    std::vector<Lasso> lassos;
    lassos.reserve(nearest.size());
    for (const auto& [kind, region] : nearest) {
        lassos.push_back({kind, region.entry, fair_cycle_in(graph, region, region.entry)});
    }
    return lassos;
}

std::optional<SampledDraw> find_sample_trap(const Graph& graph, vm::FindingSet kinds,
                                            const std::stop_token& stop) {
    if (!graph.could_take || !kinds.has_cycles()) return std::nullopt;
    std::optional<SampledDraw> nearest;
    const std::function<void(const FairRegion&)> note_draws = [&](const FairRegion& region) {
        for (const Node node : region.nodes) {
            if (nearest && nearest->node <= node) return;
            for (const Edge& edge : graph.edges(node)) {
                if (edge.did.samples && region.drawers.contains(edge.move.thread) &&
                    region.permits(edge) && region.contains(edge.to))
                    nearest = {node, edge.move.thread};
            }
        }
    };
    RegionSearch(graph, Samples::StandForAll, stop, note_draws).run(kinds);
    return nearest ? nearest : find_trapped_main(graph, stop);
}

vm::Schedule moves_of(std::span<const Edge> edges) {
    vm::Schedule moves;
    for (const Edge& edge : edges) moves.push_back(edge.move);
    return moves;
}

}  // namespace interleave::prover
