#include "prover/overtaking.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <utility>

#include "prover/components.hpp"
#include "vm/private_ops.hpp"
#include "vm/view.hpp"

namespace interleave::prover {
namespace {

using Nodes = std::vector<Node>;

/// The sections that a thread may enter next, with no rest on the way.
struct Aim {
    std::uint32_t critical = 0;
    std::uint32_t reading = 0;

    explicit operator bool() const { return (critical | reading) != 0; }
    bool operator==(const Aim&) const = default;
};

std::vector<Aim> aims_of(const lang::Routine& code) {
    std::vector<Aim> aims(code.ops.size());
    for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t pc = aims.size(); pc-- > 0;) {
            const lang::Op& op = code.ops[pc];
            if ((op.critical_sections | op.reading_sections) != 0 ||
                op.code == lang::OpCode::Remainder)
                continue;
            Aim aim{aims[op.next].critical | aims[op.alternative].critical,
                    aims[op.next].reading | aims[op.alternative].reading};
            if (op.code == lang::OpCode::EnterCritical) aim = {1U << op.extent, 0};
            if (op.code == lang::OpCode::EnterReading) aim = {0, 1U << op.extent};
            changed = changed || aim != aims[pc];
            aims[pc] = aim;
        }
    }
    return aims;
}

class WaiterSearch {
public:
    WaiterSearch(const vm::Machine& machine, const Graph& graph, const PlaceOf& place_of,
                 ThreadId waiter, const std::stop_token& stop)
        : program_(machine.program()),
          graph_(graph),
          place_of_(place_of),
          waiter_(waiter),
          stop_(stop),
          aims_(aims_of(program_.thread(waiter).code)),
          finder_(graph, stop),
          is_trying_(graph.expanded()),
          visits_(graph.expanded()) {}

    OvertakingRoute run() {
        Nodes level = waiting_nodes();
        if (level.empty()) return {};
        for (const Node node : level) visits_[node] = {1, kNoNode, nullptr};
        spread(level, 1);
        if (const std::optional<OvertakingRoute> endless = find_endless(level)) return *endless;

        // The nodes at which at least so many entries can have been counted, until there are none.
        Node last = level.front();
        for (std::uint32_t rank = 2;; ++rank) {
            Nodes next;
            for (const Node node : level) {
                for (const Edge& edge : graph_.edges(node)) {
                    if (stays(edge) && overtakes(node, edge)) visit(node, edge, rank, next);
                }
            }
            if (next.empty() || stop_.stop_requested()) return route_to(last, rank - 2);
            last = next.front();
            spread(next, rank);
            level = std::move(next);
        }
    }

private:
    struct Visit {
        /// One more than the entries counted on the way here; 0 if it has not been reached.
        std::uint32_t rank = 0;
        Node from = kNoNode;
        const Edge* edge = nullptr;
    };

    [[nodiscard]] const lang::Op& op_at(Node node, ThreadId thread) const {
        return program_.thread(thread).code.ops[place_of_(node, thread)];
    }
    [[nodiscard]] bool stays(const Edge& edge) const {
        return edge.to < is_trying_.size() && is_trying_[edge.to];
    }
    [[nodiscard]] bool is_own(const Edge& edge) const {
        return edge.move.thread == waiter_ && edge.move.kind == vm::MoveKind::Run;
    }

    [[nodiscard]] bool overtakes(Node node, const Edge& edge) const {
        if (!edge.did.progress || edge.move.thread == waiter_) return false;
        const lang::Op& op = op_at(node, edge.move.thread);
        const Aim aim = aims_[place_of_(node, waiter_)];
        return enters_section(op.code) && vm::conflicts(op, aim.critical, aim.reading) &&
               (op.critical_sections >> op.extent & 1U) == 0;
    }

    /// Waiting for its own stores to drain is not waiting for anyone.
    [[nodiscard]] bool is_blocked(Node node) const {
        const std::span<const Edge> edges = graph_.edges(node);
        return std::none_of(edges.begin(), edges.end(),
                            [&](const Edge& edge) {
                                return is_own(edge) || (edge.move.thread == waiter_ &&
                                                        edge.move.kind == vm::MoveKind::Flush);
                            }) &&
               may_wait(op_at(node, waiter_).code);
    }

    Nodes waiting_nodes() {
        Nodes trying;
        Nodes waiting;
        for (Node node = 0; node < graph_.expanded(); ++node) {
            if (!aims_[place_of_(node, waiter_)]) continue;
            is_trying_[node] = true;
            (is_blocked(node) ? waiting : trying).push_back(node);
        }
        for (const Nodes& loop :
             finder_.split(trying, [&](const Edge& edge) { return is_own(edge); }))
            waiting.insert(waiting.end(), loop.begin(), loop.end());
        std::sort(waiting.begin(), waiting.end());
        return waiting;
    }

    void visit(Node from, const Edge& edge, std::uint32_t rank, Nodes& into) {
        if (visits_[edge.to].rank >= rank) return;
        visits_[edge.to] = {rank, from, &edge};
        into.push_back(edge.to);
    }

    void spread(Nodes& nodes, std::uint32_t rank) {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const Node node = nodes[i];
            for (const Edge& edge : graph_.edges(node)) {
                if (stays(edge)) visit(node, edge, rank, nodes);
            }
        }
    }

    /// A shortest walk from one node to another, or round to itself. There must be one.
    template <typename Allowed>
    [[nodiscard]] std::vector<Edge> walk(Node from, Node to, const Allowed& allowed) const {
        std::unordered_map<Node, std::pair<Node, Edge>> came_by;
        for (std::deque<Node> pending{from}; !pending.empty() && !came_by.contains(to);
             pending.pop_front()) {
            for (const Edge& edge : graph_.edges(pending.front())) {
                if (stays(edge) && allowed(edge) &&
                    came_by.try_emplace(edge.to, pending.front(), edge).second)
                    pending.push_back(edge.to);
            }
        }
        std::vector<Edge> edges;
        for (Node node = to; came_by.contains(node) && (edges.empty() || node != from);
             node = came_by[node].first)
            edges.push_back(came_by[node].second);
        return {edges.rbegin(), edges.rend()};
    }

    [[nodiscard]] OvertakingRoute route_to(Node node, std::optional<std::size_t> bound) const {
        OvertakingRoute route{bound, waiter_, node, {}, {}, {}};
        for (; visits_[route.start].edge != nullptr; route.start = visits_[route.start].from)
            route.lead.push_back(*visits_[route.start].edge);
        std::reverse(route.lead.begin(), route.lead.end());
        route.lap = walk(route.start, route.start, [&](const Edge& edge) { return is_own(edge); });
        return route;
    }

    std::optional<OvertakingRoute> find_endless(const Nodes& reached) {
        std::vector<std::uint32_t> component(graph_.expanded());
        std::uint32_t count = 0;
        for (const Nodes& members : finder_.split(reached, [](const Edge&) { return true; })) {
            ++count;
            for (const Node node : members) component[node] = count;
        }
        for (const Node node : reached) {
            for (const Edge& edge : graph_.edges(node)) {
                if (component[node] == 0 || !stays(edge) || component[edge.to] != component[node] ||
                    !overtakes(node, edge))
                    continue;
                OvertakingRoute route = route_to(node, std::nullopt);
                route.cycle = walk(edge.to, node, [](const Edge&) { return true; });
                route.cycle.insert(route.cycle.begin(), edge);
                return route;
            }
        }
        return std::nullopt;
    }

    const lang::Program& program_;
    const Graph& graph_;
    const PlaceOf& place_of_;
    ThreadId waiter_;
    const std::stop_token& stop_;
    std::vector<Aim> aims_;
    ComponentFinder finder_;
    std::vector<bool> is_trying_;
    std::vector<Visit> visits_;
};

}  // namespace

void add_places(const vm::Machine& machine, vm::State state, std::vector<lang::Pc>& places) {
    constexpr std::size_t kOpsLookedAhead = 256;
    for (const ThreadId thread : machine.threads()) {
        if (!machine.restricts_scheduling())
            machine.run_private_ops(state, thread, kOpsLookedAhead, false);
        places.push_back(vm::View(machine, state).pc(thread));
    }
}

OvertakingRoute find_overtaking(const vm::Machine& machine, const Graph& graph,
                                const PlaceOf& place_of, const std::stop_token& stop) {
    OvertakingRoute worst;
    for (const ThreadId waiter : machine.threads() - machine.daemons() - graph.twins()) {
        OvertakingRoute route = WaiterSearch(machine, graph, place_of, waiter, stop).run();
        if (!route.bound) return route;
        if (route.waiter && (!worst.waiter || route.bound > worst.bound)) worst = std::move(route);
    }
    return worst;
}

}  // namespace interleave::prover
