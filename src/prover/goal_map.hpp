#pragma once

#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "prover/fair_cycles.hpp"
#include "prover/state_space.hpp"

namespace interleave::prover {

/// A winning schedule, with its cost.
struct Plan {
    Finding finding;
    int switches = 0;
    /// No schedule wins with fewer switches.
    bool is_best = false;
};

/// Changes of thread along a schedule. Flushes and spurious wake-ups are nobody's turn.
[[nodiscard]] int count_switches(std::span<const vm::Move> schedule);

/// Where in a state space a goal can still be reached, and how.
class GoalMap {
public:
    /// `space` must have its edges, and outlive this.
    GoalMap(const StateSpace& space, vm::FindingSet goal, const std::stop_token& stop);
    /// The goal is to arrive at one of `targets`.
    GoalMap(const StateSpace& space, std::vector<bool> targets);

    /// False means impossible only if the space is complete.
    [[nodiscard]] bool can_win(Node node) const { return can_win_[node]; }
    /// A failing state of the goal, or one on a winning cycle.
    [[nodiscard]] bool is_goal(Node node) const { return targets_[node] || on_cycle_[node]; }
    /// The fewest switches that win from `from`, when `last` stepped last; then the fewest steps.
    [[nodiscard]] std::optional<Plan> plan(Node from, std::optional<ThreadId> last,
                                           const std::stop_token& stop) const;

private:
    void spread_backwards();

    const StateSpace& space_;
    vm::FindingSet goal_;
    std::vector<FairRegion> regions_;
    std::vector<bool> targets_;
    std::vector<bool> on_cycle_;
    std::vector<bool> can_win_;
};

}  // namespace interleave::prover
