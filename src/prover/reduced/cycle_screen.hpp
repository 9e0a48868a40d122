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
    explicit CycleScreen(bool is_wanted) : is_kept_(is_wanted) {}

    /// Add a node's edges, then close it; nodes are closed in order.
    void add_edge(const Edge& edge) {
        if (!is_kept_ || edge.to == kNoNode || edge.move.kind == vm::MoveKind::SpuriousWake) return;
        if (edge.to >> 31U != 0 || edges_.size() == UINT32_MAX) return drop();
        edges_.push_back(edge.to << 1U | std::uint32_t{edge.progress});
        goes_back_ = goes_back_ || edge.to + 1 <= first_edges_.size();
    }
    void close_node() {
        if (is_kept_) first_edges_.push_back(static_cast<std::uint32_t>(edges_.size()));
    }
    /// There is a state in which a thread waits, and all who could step may rest instead.
    void note_standstill() { has_standstill_ = true; }
    /// To make room. Nothing is then ruled out.
    void drop();
    [[nodiscard]] std::size_t bytes() const {
        // A vector that doubles holds its old and new contents for a moment.
        return is_kept_ ? 8 * edges_.size() + 16 * first_edges_.size() : 0;
    }

    /// Of livelock and starvation, those that are not ruled out. All nodes must be closed.
    [[nodiscard]] vm::FindingSet possible_kinds() const;

private:
    [[nodiscard]] bool has_cycle(bool may_progress) const;

    bool is_kept_;
    /// Where each leads, then a bit for progress.
    std::vector<std::uint32_t> edges_;
    std::vector<std::uint32_t> first_edges_{0};
    bool goes_back_ = false;
    bool has_standstill_ = false;
};

}  // namespace interleave::prover
