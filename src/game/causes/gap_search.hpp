#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <stop_token>
#include <vector>

#include "game/causes/code_gaps.hpp"
#include "game/play/run.hpp"
#include "prover/state_store.hpp"

namespace interleave::game {

using GapSet = std::set<GapId>;

/// Looks for a run's failure again and again, each time with only some gaps open; see
/// gap_question.hpp. All the searches share one graph, which grows as they need it.
class GapSearch {
public:
    struct Witness {
        vm::Schedule schedule;
        GapSet open;
    };
    /// Thrown when it is stopped, or has done as much as it may.
    struct GaveUp {};

    /// `kind` must hold at the cursor, by way of `loop` for a cycle. It refers to the machine and
    /// `gaps`.
    GapSearch(const Run& run, vm::FindingKind kind, const std::optional<Loop>& loop,
              const CodeGaps& gaps, std::stop_token stop);

    /// What the run itself needs open.
    [[nodiscard]] const GapSet& used() const { return used_; }
    /// Those where it ends with a thread that holds one thing and waits for another.
    [[nodiscard]] const GapSet& held() const { return held_; }
    /// Those where it has a store overtaken.
    [[nodiscard]] const GapSet& overtaken() const { return overtaken_; }

    /// A shortest run that fails with no other gaps open.
    [[nodiscard]] std::optional<Witness> fail_with(const GapSet& open);
    /// No run so far has met a limit of the machine, or drawn from a sample of values.
    [[nodiscard]] bool is_exact() const { return is_exact_; }
    /// From now on it gives up sooner.
    void allow_only(std::size_t more_states) { most_states_ = places_.size() + more_states; }

private:
    struct Step {
        vm::Move move;
        /// Private ops of the same thread, taken with it.
        std::uint8_t folded = 0;
        prover::Node to = 0;
        std::vector<GapId> needs;
    };
    struct Place {
        bool is_expanded = false;
        /// If the failure is here, what that needs open.
        std::optional<std::vector<GapId>> failure;
        std::vector<Step> steps;
    };
    /// By thread.
    using Standing = std::vector<std::optional<GapId>>;

    [[nodiscard]] bool spins(const vm::State& state, ThreadId thread) const;
    [[nodiscard]] Standing standing_in(const vm::State& state,
                                       const std::vector<vm::Move>& moves) const;
    [[nodiscard]] std::optional<GapId> overtakes(const vm::State& before, const vm::State& after,
                                                 vm::Move move) const;
    [[nodiscard]] std::optional<std::vector<GapId>> failure_at(prover::Node node,
                                                               const vm::State& state,
                                                               const vm::Choices& choices) const;
    prover::Node add(const vm::State& state, vm::Cause cause);
    void expand(prover::Node node);

    const vm::Machine& machine_;
    vm::FindingKind kind_;
    const CodeGaps& gaps_;
    std::stop_token stop_;
    GapSet used_;
    GapSet held_;
    GapSet overtaken_;
    /// Of a cycle: the states on it, each with its position in the lap.
    std::map<prover::Node, std::size_t> lap_starts_;
    vm::Schedule lap_;

    prover::StateStore store_;
    std::vector<Place> places_;
    std::size_t most_states_;
    std::size_t work_ = 0;
    bool is_exact_ = true;
};

}  // namespace interleave::game
