#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <stop_token>
#include <vector>

#include "prover/graph.hpp"

namespace interleave::prover {

/// What the search for cycles may need, on top of the graph.
constexpr std::size_t kCycleBytesPerNode = 32;

/// States among which a run can stay for ever, fairly, while `waiter` waits.
struct FairRegion {
    vm::FindingKind kind{};
    ThreadId waiter{};
    /// Sorted.
    std::vector<Node> nodes;
    /// The first of them at which the waiter waits.
    Node entry = 0;

    // See luck.hpp.
    /// Draws that luck would carry out of it.
    std::set<const Edge*> barred{};
    /// Those whose every draw must come up, and those who must take something.
    vm::ThreadSet drawers{};
    vm::ThreadSet takers{};

    /// Whether such a run may take an edge of the graph, wherever it leads.
    [[nodiscard]] bool permits(const Edge& edge) const {
        if (edge.did.is_incidental ||
            (edge.move.kind == vm::MoveKind::Pick && barred.contains(&edge)))
            return false;
        if (edge.did.progress && kind == vm::FindingKind::Livelock) return false;
        return edge.move.thread != waiter || (!edge.did.progress && !edge.did.rested);
    }
    [[nodiscard]] bool contains(Node node) const;
};

/// Visits regions that between them hold every fair cycle of the wanted kinds.
void for_each_fair_region(const Graph& graph, vm::FindingSet kinds, const std::stop_token& stop,
                          const std::function<void(const FairRegion&)>& visit);

struct Lasso {
    vm::FindingKind kind{};
    Node entry = 0;
    std::vector<Edge> cycle;
};

/// A short fair cycle through `entry`, which must be in the region.
[[nodiscard]] std::vector<Edge> fair_cycle_in(const Graph& graph, const FairRegion& region,
                                              Node entry);

/// For each of those kinds that is a cycle, if there is one: a fair cycle as near the start as any.
[[nodiscard]] std::vector<Lasso> nearest_fair_cycles(const Graph& graph, vm::FindingSet kinds,
                                                     const std::stop_token& stop);

/// Where a thread is about to draw from a sample of `rand`'s values.
struct SampledDraw {
    Node node = 0;
    ThreadId thread{};
};

/// A draw in a cycle that would be of one of those kinds if the sample were all the values. Whether
/// another value leads out, and to what, is unknown. The graph must have no such cycle as it is.
[[nodiscard]] std::optional<SampledDraw> find_sample_trap(const Graph& graph, vm::FindingSet kinds,
                                                          const std::stop_token& stop);

[[nodiscard]] vm::Schedule moves_of(std::span<const Edge> edges);

}  // namespace interleave::prover
