#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "prover/fairness.hpp"
#include "vm/library/console.hpp"
#include "vm/view.hpp"

namespace interleave::game {

/// Loops longer than this are not looked for while playing.
constexpr std::size_t kLongestLoop = 10'000;

/// Of a word of the state, by its position. Words beyond its end count as zero.
struct Change {
    vm::Address address;
    Word before;
    Word after;
};

struct Step {
    vm::Move move;
    /// Where the thread stood.
    const lang::Op* op = nullptr;
    /// Only what changed is kept, so a long run of a large program stays small.
    std::vector<Change> changes;
    vm::EventLog events;
    vm::StepResult result;
    /// Of the state before it, less that of the first state.
    std::uint64_t state_hash = 0;
    vm::Agents able = 0;
    vm::Agents ready = 0;
    /// Undo goes back to just before such a step: one click may take several.
    bool starts_action = true;
    std::vector<vm::console::Printed> printed{};
    std::size_t size_before = 0;
    std::size_t size_after = 0;
};

/// The steps from `start` up to now brought the machine back to where it was.
struct Loop {
    std::size_t start = 0;
    prover::CycleTally tally;
    std::optional<vm::FindingKind> finding;
};

/// One run of a machine, with its past and its undone future.
class Run {
public:
    explicit Run(vm::Machine machine);

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    [[nodiscard]] const vm::State& state() const { return state_; }
    [[nodiscard]] vm::View view() const { return {machine_, state_}; }
    /// How many steps are in force. `steps()` beyond it can be redone.
    [[nodiscard]] std::size_t cursor() const { return cursor_; }
    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
    [[nodiscard]] std::span<const Step> past() const { return std::span(steps_).first(cursor_); }
    [[nodiscard]] vm::Schedule schedule() const;
    /// Takes time in proportion to the distance from the cursor.
    [[nodiscard]] vm::State state_at(std::size_t position) const;
    /// Visits the past steps in order, with the states before and after each.
    void for_each_step(const std::function<void(const Step&, const vm::View& before,
                                                const vm::View& after)>& visit) const;

    /// Empty once the run is over.
    [[nodiscard]] const std::vector<vm::Move>& moves() const { return choices_.moves; }
    [[nodiscard]] bool is_legal(vm::Move move) const;
    /// `move` must be legal. Forgets the undone future.
    void play(vm::Move move, bool starts_action = true);
    void go_to(std::size_t position);
    void undo();
    void redo();
    void forget_future() { steps_.resize(cursor_); }

    [[nodiscard]] const vm::Fault& fault() const {
        return cursor_ == 0 ? initial_fault_ : steps_[cursor_ - 1].result.fault;
    }
    [[nodiscard]] bool has_outcome() const { return machine_.has_outcome(state_, fault()); }
    [[nodiscard]] bool is_deadlocked() const {
        return !fault() && moves().empty() && !machine_.is_finished(state_);
    }
    /// A deadlock too, though other threads may be able to run on.
    [[nodiscard]] vm::ThreadSet locked_out() const;
    /// The finding that has ended the run, if one has.
    [[nodiscard]] std::optional<vm::FindingKind> final_finding() const;
    /// Of the loops that end here: one that is `wanted`, else any finding, else the longest.
    [[nodiscard]] std::optional<Loop> find_loop(vm::FindingSet wanted) const;
    /// Empty unless the state at `start` is the present one.
    [[nodiscard]] std::optional<Loop> loop_from(std::size_t start) const;

private:
    void refresh();
    [[nodiscard]] std::uint64_t hash() const;
    /// `tally` is of the steps from `start` on, which must lead back to the present state.
    [[nodiscard]] Loop judge_loop(std::size_t start, prover::CycleTally tally) const;

    vm::Machine machine_;
    vm::Fault initial_fault_;
    vm::State state_;
    /// Equal to it between steps; what a step changed is found against this.
    vm::State mirror_;
    vm::Choices choices_;
    std::vector<Step> steps_;
    std::size_t cursor_ = 0;
};

}  // namespace interleave::game
