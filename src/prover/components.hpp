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
        Node node;
        std::uint32_t lowest;
        std::uint32_t next_edge : 31;
        bool loops_to_itself : 1;
    };

    void enter(Node node) {
        order_[node] = ++visited_;
        open_.push_back(node);
        path_.push_back({node, visited_, 0, false});
    }

    template <typename Allowed>
    void search_from(Node root, const Allowed& allowed, std::vector<Nodes>& components) {
        enter(root);
        while (!path_.empty()) {
            Visit& visit = path_.back();
            const std::span<const Edge> edges = graph_.edges(visit.node);
            if (visit.next_edge < edges.size() && !stop_.stop_requested()) {
                const Edge& edge = edges[visit.next_edge++];
                if (edge.to >= order_.size() || !allowed(edge)) continue;
                visit.loops_to_itself = visit.loops_to_itself || edge.to == visit.node;
                if (order_[edge.to] == kUnvisited) {
                    enter(edge.to);
                } else {
                    visit.lowest = std::min(visit.lowest, order_[edge.to]);
                }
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
