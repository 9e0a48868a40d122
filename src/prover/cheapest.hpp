#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "prover/fair_cycles.hpp"

/// Searches for the schedules with the fewest thread switches.
namespace interleave::prover {

struct Cost {
    std::uint32_t switches = 0;
    std::uint32_t steps = 0;

    Cost operator+(Cost other) const { return {switches + other.switches, steps + other.steps}; }
    auto operator<=>(const Cost&) const = default;
};

/// A state, and the thread that can go on from it without a switch.
struct Position {
    Node node = 0;
    std::optional<ThreadId> last;

    /// Moves along the edge, and gives what that cost.
    Cost take(const Edge& edge) {
        const bool switches = edge.move.is_thread_step() && last && *last != edge.move.thread;
        node = edge.to;
        if (edge.move.is_thread_step()) last = edge.move.thread;
        return {switches ? 1U : 0U, 1};
    }
    bool operator==(const Position&) const = default;
};

/// Dijkstra's search over positions, one at a time.
class CheapestPaths {
public:
    /// Goes only through nodes that are `useful`.
    CheapestPaths(const Graph& graph, const std::vector<bool>& useful, std::size_t threads,
                  Position start);

    /// The cheapest position not yet given out.
    [[nodiscard]] std::optional<Position> settle_next();
    [[nodiscard]] Cost cost_of(Position position) const {
        return arrivals_[slot_of(position)].cost;
    }
    [[nodiscard]] vm::Schedule path_to(Position position) const;

private:
    struct Arrival {
        Cost cost{UINT32_MAX, 0};
        Position from;
        vm::Move move;
    };
    using Candidate = std::pair<Cost, std::size_t>;

    [[nodiscard]] std::size_t slot_of(Position position) const {
        return position.node * lanes_ + (position.last ? index_of(*position.last) + 1 : 0);
    }

    const Graph& graph_;
    const std::vector<bool>& useful_;
    std::size_t lanes_;
    Position start_;
    std::vector<Arrival> arrivals_;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> pending_;
};

struct CostedCycle {
    Cost cost;
    vm::Schedule moves;
};

/// The cheapest fair cycle from `entry` in a region, if `so_far` plus it is under `to_beat`.
/// Gives up when `budget` runs out.
[[nodiscard]] std::optional<CostedCycle> cheapest_cycle(const Graph& graph,
                                                        const FairRegion& region, Position entry,
                                                        Cost so_far, Cost to_beat,
                                                        std::size_t& budget);

}  // namespace interleave::prover
