#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <functional>
#include <utility>
#include "vm/finding.hpp"
#include "vm/machine.hpp"

namespace interleave::prover {

/// States are numbered in the order in which a breadth-first search meets them, from 0.
using Node = std::uint32_t;
constexpr Node kNoNode = UINT32_MAX;

struct Edge {
    Node to = 0;
    vm::Move move;
    vm::Conduct did{};
};

/// The moves between states. Nodes that a search met but did not get to have no edges.
class Graph {
public:
    [[nodiscard]] std::size_t expanded() const { return unfinished_.size(); }
    [[nodiscard]] std::span<const Edge> edges(Node node) const {
        if (node >= expanded()) return {};
        return {edges_.data() + first_edge_[node], edges_.data() + first_edge_[node + 1]};
    }
    /// See View::may_starve.
    [[nodiscard]] vm::ThreadSet unfinished(Node node) const {
        return vm::ThreadSet(unfinished_[node]);
    }
    /// See vm::Choices.
    [[nodiscard]] vm::Agents able(Node node) const {
        vm::Agents agents = 0;
        for (const Edge& edge : edges(node)) agents |= agent_of(edge.move);
        return agents;
    }
    [[nodiscard]] vm::Agents ready(Node node) const { return ready_[node]; }
    [[nodiscard]] std::size_t bytes() const {
        // A vector that doubles holds its old and new contents for a moment.
        return 2 * (edges_.size() * sizeof(Edge) + expanded() * 20);
    }

    /// Where twins are kept in order, an edge's thread is only a place in that order. Two places
    /// with one stance, at any nodes, are twins in the same state of their own.
    using StanceOf = std::function<std::uint64_t(Node, ThreadId)>;
    void set_twins(vm::ThreadSet twins, StanceOf stance_of) {
        twins_ = twins;
        stance_of_ = std::move(stance_of);
    }
    [[nodiscard]] vm::ThreadSet twins() const { return twins_; }
    [[nodiscard]] std::uint64_t stance(Node node, ThreadId twin) const {
        return stance_of_(node, twin);
    }

    /// Of those asked about, the threads that could take something at a node; see luck.hpp. It is
    /// empty unless cycles must survive luck.
    std::function<vm::ThreadSet(Node, vm::ThreadSet)> could_take;

    /// Add a node's edges, then close it; nodes are closed in order.
    void add_edge(Edge edge) { edges_.push_back(edge); }
    void close_node(vm::ThreadSet unfinished, vm::Agents ready) {
        first_edge_.push_back(edges_.size());
        unfinished_.push_back(static_cast<std::uint32_t>(unfinished.bits()));
        ready_.push_back(ready);
    }

private:
    std::vector<Edge> edges_;
    std::vector<std::size_t> first_edge_{0};
    std::vector<std::uint32_t> unfinished_;
    std::vector<vm::Agents> ready_;
    vm::ThreadSet twins_;
    StanceOf stance_of_;
};

}  // namespace interleave::prover
