#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "prover/check.hpp"
#include "prover/state_store.hpp"

namespace interleave::prover {

/// Every state of a program, one micro-op apart, explored breadth first with the game's own `step`.
class StateSpace {
public:
    /// Explores from the initial state, or from `start`. Edges are kept if `request.liveness`.
    StateSpace(const vm::Machine& machine, const Request& request,
               std::optional<vm::State> start = {});

    StateSpace(const StateSpace&) = delete;
    StateSpace& operator=(const StateSpace&) = delete;

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    [[nodiscard]] const Graph& graph() const { return graph_; }
    [[nodiscard]] std::size_t size() const { return store_.size(); }
    [[nodiscard]] Ending ending() const { return so_far_.ending; }
    [[nodiscard]] bool complete() const { return so_far_.complete(); }

    [[nodiscard]] vm::State state(Node node) const;
    /// kNoNode if the search did not meet it.
    [[nodiscard]] Node find(const vm::State& state, vm::Cause cause) const;
    /// What a run has found on arriving here; cycles aside.
    [[nodiscard]] vm::FindingSet findings_at(Node node) const;
    [[nodiscard]] bool has_outcome(Node node) const { return (flags_[node] & kOutcome) != 0; }
    [[nodiscard]] Node parent(Node node) const { return arrivals_[node].to; }
    /// A shortest schedule from the start.
    [[nodiscard]] vm::Schedule path_to(Node node) const;

    [[nodiscard]] Report report(const Request& request) const;

private:
    static constexpr std::uint8_t kDeadlock = 1;
    static constexpr std::uint8_t kRace = 2;
    static constexpr std::uint8_t kOutcome = 4;

    void explore(const Request& request);
    Node add(const vm::State& state, const vm::Fault& fault, Edge arrival, bool races);
    [[nodiscard]] std::size_t bytes(bool liveness) const;

    vm::Machine machine_;
    StateStore store_;
    Graph graph_;
    /// The first edge into each node, with `to` naming where it came from.
    std::vector<Edge> arrivals_;
    std::vector<std::uint8_t> flags_;
    /// The part of the report that is gathered on the way.
    Report so_far_;
};

}  // namespace interleave::prover
