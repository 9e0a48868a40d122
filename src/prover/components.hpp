#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <stop_token>
#include <utility>
#include <vector>

#include "prover/graph.hpp"

namespace interleave::prover {

/// Splits sets of nodes into strongly connected components, by Tarjan's method without recursion.
class ComponentFinder {
public:
    using Nodes = std::vector<Node>;

    ComponentFinder(const Graph& graph, std::stop_token stop)
        : graph_(graph), stop_(std::move(stop)), order_(graph.expanded(), kDone) {}

    /// The components of `nodes` that hold a cycle of allowed edges; some of them, if stopped.
    template <typename Allowed>
    std::vector<Nodes> split(const Nodes& nodes, const Allowed& allowed) {
        std::vector<Nodes> components;
        for (const Node node : nodes) order_[node] = kUnvisited;
        visited_ = 0;
        for (const Node root : nodes) {
            if (order_[root] == kUnvisited) search_from(root, allowed, components);
        }
        return components;
    }

private:
    static constexpr std::uint32_t kUnvisited = 0;
    /// Also stands for every node outside the set being split.
    static constexpr std::uint32_t kDone = UINT32_MAX;

    struct Visit {
        const Edge* next_edge;
        const Edge* last_edge;
        Node node;
        std::uint32_t lowest;
        bool loops_to_itself;
    };

    void enter(Node node) {
        // Once stopped, it only unwinds.
        const std::span<const Edge> edges =
            stop_.stop_requested() ? std::span<const Edge>() : graph_.edges(node);
        order_[node] = ++visited_;
        open_.push_back(node);
        path_.push_back({edges.data(), edges.data() + edges.size(), node, visited_, false});
    }

    /// Goes on to the visit's next edge that leads somewhere new, and gives where; else kNoNode.
    template <typename Allowed>
    Node next_unvisited(Visit& visit, const Allowed& allowed) const {
        const std::span order(order_);
        for (const Edge* edge = visit.next_edge; edge != visit.last_edge; ++edge) {
            if (edge->to >= order.size() || order[edge->to] == kDone || !allowed(*edge)) continue;
            if (order[edge->to] == kUnvisited) {
                visit.next_edge = edge + 1;
                return edge->to;
            }
            visit.loops_to_itself = visit.loops_to_itself || edge->to == visit.node;
            visit.lowest = std::min(visit.lowest, order[edge->to]);
        }
        return kNoNode;
    }

    template <typename Allowed>
    void search_from(Node root, const Allowed& allowed, std::vector<Nodes>& components) {
        enter(root);
        while (!path_.empty()) {
            Visit& visit = path_.back();
            if (const Node next = next_unvisited(visit, allowed); next != kNoNode) {
                enter(next);
                continue;
            }
            const Visit left = visit;
            path_.pop_back();
            if (left.lowest < order_[left.node]) {
                path_.back().lowest = std::min(path_.back().lowest, left.lowest);
                continue;
            }
            const auto first = std::find(open_.rbegin(), open_.rend(), left.node).base() - 1;
            for (auto member = first; member != open_.end(); ++member) order_[*member] = kDone;
            if (open_.end() - first > 1 || left.loops_to_itself)
                components.emplace_back(first, open_.end());
            open_.erase(first, open_.end());
        }
    }

    const Graph& graph_;
    std::stop_token stop_;
    std::vector<std::uint32_t> order_;
    std::uint32_t visited_ = 0;
    std::vector<Node> open_;
    std::vector<Visit> path_;
};

}  // namespace interleave::prover
