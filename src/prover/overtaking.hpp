#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "prover/graph.hpp"

/// Bounded waiting. A thread on its way to a section *has had to wait* once it is blocked, or
/// goes round a loop that brings the whole state back. Every entry by another thread into a
/// section that conflicts counts from then, until the thread enters, rests or ends.
namespace interleave::prover {

/// The worst case, as edges.
struct OvertakingRoute {
    /// Empty if there is none.
    std::optional<std::size_t> bound = 0;
    /// Empty if nobody ever has to wait.
    std::optional<ThreadId> waiter;
    Node start = 0;
    /// The waiter's loop from `start` back to it; empty if it is blocked there.
    std::vector<Edge> lap;
    /// On from `start`, past the entries that are counted or to `cycle`.
    std::vector<Edge> lead;
    std::vector<Edge> cycle;
};

using PlaceOf = std::function<lang::Pc(Node, ThreadId)>;

/// Adds where each thread is, for a graph of single ops. One that has already decided against
/// entering is not on its way in.
void add_places(const vm::Machine& machine, vm::State state, std::vector<lang::Pc>& places);

/// A bound holds only if the graph is complete. If it is stopped, the answer means nothing.
[[nodiscard]] OvertakingRoute find_overtaking(const vm::Machine& machine, const Graph& graph,
                                              const PlaceOf& place_of, const std::stop_token& stop);

}  // namespace interleave::prover
