#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "prover/graph.hpp"

namespace interleave::prover {

/// Just enough of a search's graph to rule out livelock, or any cycle at all. A search for safety
/// loses who was able to step, but it can follow every fair run, and with no more progress.
class CycleScreen {
public:
    /// While every edge leads to a later node there is no cycle. Under Order, it stops keeping
    /// edges once very many have.
    enum class Keeps : std::uint8_t { Nothing, Order, Edges };

    explicit CycleScreen(Keeps keeps) : keeps_(keeps), has_edges_(keeps != Keeps::Nothing) {}

    /// Add a node's edges, then close it; nodes are closed in order.
    void add_edge(const Edge& edge) {
        if (edge.move.kind == vm::MoveKind::SpuriousWake) return;
        goes_back_ = goes_back_ || edge.to <= closed_;
        if (!has_edges_) return;
        if (keeps_ == Keeps::Order && !goes_back_ && edges_.size() == kEdgesInOrder)
            return drop_edges();
        if (edge.to >> 31U != 0 || edges_.size() == UINT32_MAX) return drop();
        edges_.push_back(edge.to << 1U | std::uint32_t{edge.did.progress});
    }
    void close_node() {
        ++closed_;
        if (has_edges_) first_edges_.push_back(static_cast<std::uint32_t>(edges_.size()));
    }
    [[nodiscard]] bool needed_edges() const {
        return keeps_ == Keeps::Order && goes_back_ && !has_edges_;
    }
    /// There is a state in which a thread waits, and all who could step may rest instead.
    void note_standstill() { has_standstill_ = true; }
    /// To make room. Nothing is then ruled out.
    void drop();
    [[nodiscard]] std::size_t bytes() const {
        // A vector that doubles holds its old and new contents for a moment.
        return 8 * edges_.size() + 16 * first_edges_.size();
    }

    /// Of livelock and starvation, those that are not ruled out. All nodes must be closed.
    [[nodiscard]] vm::FindingSet possible_kinds() const;

private:
    static constexpr std::size_t kEdgesInOrder = 500'000;

    void drop_edges();
    [[nodiscard]] bool has_cycle(bool may_progress) const;

    Keeps keeps_;
    bool has_edges_;
    Node closed_ = 0;
    /// Where each leads, then a bit for progress.
    std::vector<std::uint32_t> edges_;
    std::vector<std::uint32_t> first_edges_{0};
    bool goes_back_ = false;
    bool has_standstill_ = false;
};

}  // namespace interleave::prover
