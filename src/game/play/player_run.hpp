#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <set>
#include "game/play/run.hpp"

namespace interleave::game {

/// How the run stands at its cursor.
struct Standing {
    enum class Kind : std::uint8_t {
        Running,
        /// All threads ended, and nothing failed.
        Clean,
        GoalReached,
        /// A real failure, but not the one asked for. After a loop, play can go on.
        OtherFinding,
        MachineLimit,
    };

    Kind kind = Kind::Running;
    std::optional<vm::FindingKind> finding;
    std::optional<Loop> loop;
    /// Markdown.
    std::vector<std::string> explanation;
    /// Of the finding.
    std::string_view title{};
};

/// A failure on the timeline, at the cursor or ahead of it.
struct Failure {
    std::size_t position = 0;
    Standing standing;
    /// The steps to blame, counted from 1: those that the explanation cites, and the last.
    std::set<std::size_t> guilty;
};

/// A data race that the run has come past. In C it is a mistake, but play goes on to what it does.
struct SeenRace {
    std::size_t position = 0;
    /// Markdown.
    std::vector<std::string> explanation;
};

/// How far a click takes a thread, unless it blocks or ends first.
enum class Stride : std::uint8_t { MicroOp, Statement, ToShared, ToLine, ToEnd };

/// A run in the player's hands: statements and micro-steps, choices, and a goal to stop at.
class PlayerRun {
public:
    PlayerRun(vm::Machine machine, vm::FindingSet goal);

    [[nodiscard]] const Run& run() const { return run_; }
    [[nodiscard]] const vm::Machine& machine() const { return run_.machine(); }
    [[nodiscard]] vm::FindingSet goal() const { return goal_; }
    [[nodiscard]] const Standing& standing() const { return standing_; }
    /// Kept while the player goes back over its steps; null once one of them is changed.
    [[nodiscard]] const Failure* failure() const {
        return failure_ && failure_->position >= run_.cursor() ? &*failure_ : nullptr;
    }
    /// The latest up to the cursor; null if none has been seen.
    [[nodiscard]] const SeenRace* race() const;
    /// Changes whenever the run does.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    /// What Step would choose among: running the thread, or firing it if it is a handler.
    [[nodiscard]] std::vector<vm::Move> main_moves(ThreadId thread) const;
    /// Flushes, time-outs, spurious wake-ups and staying.
    [[nodiscard]] std::vector<vm::Move> other_moves(ThreadId thread) const;
    [[nodiscard]] bool is_over() const {
        return run_.moves().empty() || standing_.kind == Standing::Kind::GoalReached;
    }

    /// Runs the rest of the thread's statement. Stops early if it blocks, calls a function, enters
    /// a section, goes round a loop or reaches the goal; asks if there is a choice.
    void step(ThreadId thread);
    void micro_step(ThreadId thread);
    /// Runs its statement, and on as far as `stride`. It stops where it goes round in a circle.
    void run_on(ThreadId thread, Stride stride);
    /// Runs the thread until it stands at a statement on that line. If a queued schedule takes it
    /// there, it follows that.
    void run_to(ThreadId thread, lang::Span line);
    /// Makes the thread's one other move, or asks which.
    void step_other(ThreadId thread);
    /// Does nothing if the move is not legal.
    void make(vm::Move move);

    /// The moves that the player is being asked to choose among.
    [[nodiscard]] const std::vector<vm::Move>& question() const { return question_; }
    void answer(std::size_t option);
    void dismiss_question() { question_.clear(); }

    void undo();
    void redo();
    void go_to(std::size_t position);
    /// Goes back to the start; redo brings the run back.
    void reset() { go_to(0); }
    void forget_future() { run_.forget_future(); }
    /// Makes `moves` the future from the cursor on, to be stepped through with redo.
    void queue_up(std::span<const vm::Move> moves);

    [[nodiscard]] bool is_expanded(ThreadId thread) const { return expanded_.contains(thread); }
    void set_expanded(ThreadId thread, bool expanded);

private:
    void offer(std::vector<vm::Move> moves, Stride stride, bool starts_action);
    void take(vm::Move move, Stride stride, bool starts_action);
    void play(vm::Move move, bool starts_action);
    /// `start` is where the run stood at the click.
    [[nodiscard]] bool goes_on(ThreadId thread, Stride stride, std::size_t start) const;
    void note_race();
    [[nodiscard]] bool is_on_line(ThreadId thread, const lang::Op& op) const;
    void assess();
    void explain();

    Run run_;
    vm::FindingSet goal_;
    Standing standing_;
    std::optional<Failure> failure_;
    /// Where Stride::ToLine stops.
    lang::Span line_;
    /// What lies ahead came from queue_up.
    bool has_plan_ = false;
    vm::ThreadSet expanded_;
    std::vector<vm::Move> question_;
    /// In the order of the run.
    std::vector<SeenRace> races_;
    Stride question_stride_ = Stride::MicroOp;
    bool question_starts_action_ = true;
    std::uint64_t version_ = 0;
};

}  // namespace interleave::game
