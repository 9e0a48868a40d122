#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <random>
#include <span>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "native/plan.hpp"
#include "native/world.hpp"

namespace interleave::native {

/// How an op ended.
enum class Flow : std::uint8_t {
    Next,
    /// A try at a spinlock failed: the thread stays at the op.
    Again,
    /// The trial was stopped while it waited.
    Stopped,
    Failed,
};

enum class Role : std::uint8_t {
    /// Runs freely, watched for findings.
    Racing,
    /// Runs freely with no checks, to time its locks.
    Timing,
    /// Runs one step at a time, while all others stand still.
    Scripted,
    /// `final`, or an invariant: it may not wait.
    Alone,
};

/// What the script decides for the next step.
struct Direction {
    std::thread::id wake;
    /// Requested when a `timed_wait` is to run out.
    std::stop_token time_out;
};

/// Runs one routine's micro-ops on the calling OS thread. A plain access is one relaxed load or
/// store, and nothing here orders or locks between ops unless the language says so.
class Interpreter {
public:
    /// A value, and the cell that it is from or for.
    struct Logged {
        std::size_t cell;
        Word value;
    };

    Interpreter(World& world, const Plan& plan, ThreadId self, const lang::Routine& code,
                Role role);

    /// Back to the first op, holding nothing.
    void restart(sync::Limit limit);
    /// Back to the first op, keeping what it holds.
    void rewind() { pc_ = code_.entry; }
    /// Runs one op, and those glued to it. When it runs freely, it may go on through more loads and
    /// stores.
    Flow step();
    /// Runs to the end; for Role::Alone.
    vm::Cause run_alone();
    /// Runs `main`, if the program has one, on a world that has just been reset.
    static void set_up(World& world, const Plan& plan);
    /// Evaluates an invariant, taking one cell to hold what was just written to it.
    vm::Cause check_with(std::optional<Logged> written);

    [[nodiscard]] lang::Pc pc() const { return pc_; }
    [[nodiscard]] const lang::Op& op() const { return code_.ops[pc_]; }
    [[nodiscard]] bool finished() const { return pc_ == code_.end(); }
    [[nodiscard]] const std::vector<Word>& frame() const { return frame_; }
    /// Per cell: how often it holds that lock; below zero for a write lock.
    [[nodiscard]] std::span<const Word> all_holds() const { return holds_; }
    [[nodiscard]] vm::Cause cause() const { return cause_; }
    /// Whether it has done anything that another thread could notice, since this was last called.
    [[nodiscard]] bool take_effects() { return std::exchange(had_effect_, false); }
    void note_effect() { had_effect_ = true; }

    // What the primitives are written in terms of.
    Flow done(const lang::Op& op, Word result = 0) {
        if (op.result.present()) frame_[static_cast<std::size_t>(op.result.value)] = result;
        pc_ = op.next;
        return Flow::Next;
    }
    Flow done_if(bool passed, const lang::Op& op) { return passed ? done(op) : Flow::Stopped; }
    Flow fail(vm::Cause cause);
    [[nodiscard]] Word argument(const lang::Operand& operand) const {
        return operand.read(frame_.data());
    }
    [[nodiscard]] const lang::Variable& variable(const lang::Op& op) const {
        return program_.variable(op.target.variable);
    }
    /// Empty if the index is out of range.
    [[nodiscard]] std::optional<std::size_t> locate(const lang::Place& place) const;
    template <typename T>
    [[nodiscard]] T& object(std::size_t cell) {
        return world_.cell(cell).object.as<T>();
    }
    /// How often it holds that lock.
    [[nodiscard]] Word& holds(std::size_t cell) { return identity->holds_[cell]; }
    /// Ends a wait when the trial does.
    [[nodiscard]] const sync::Limit& limit() const { return limit_; }
    [[nodiscard]] Role role() const { return role_; }
    [[nodiscard]] std::uint64_t random_below(std::uint64_t bound) { return random_() % bound; }
    /// Holds the step lock, if the plan says that changing the variable takes it.
    [[nodiscard]] std::unique_lock<sync::Spinlock> lock_for_change(VariableId variable) {
        return lock_if(plan_.variables[index_of(variable)].stores_take_lock);
    }
    /// Checks the invariants over a variable, given the value that this thread just put in a cell.
    Flow after_change(VariableId variable, std::optional<Logged> written);

    /// For Role::Timing: how long each lock is held beyond what the code takes.
    std::uint64_t extra_hold_ticks = 0;

    // For Role::Scripted.
    Direction direction;
    /// The step ends before this op even if it is glued: the script has a choice to make there.
    const lang::Op* stop_before = nullptr;
    /// Whose locks and buffer it uses; a handler borrows those of the thread under it.
    Interpreter* identity = this;
    /// A CPU cannot be told when to flush, so a script's store buffer is kept here.
    std::vector<Logged> buffer;

private:
    struct Written : Logged {
        VariableId variable;
    };

    /// A load or store that needs nothing but the access itself.
    struct BareAccess {
        std::atomic<Word>* cell = nullptr;
        /// In the frame, or the op's own constant.
        Word* value = nullptr;
        Word constant = 0;
        bool stores = false;
        lang::Pc next = 0;
    };

    // interpreter.cpp
    Flow run_op(const lang::Op& op);
    Flow run_unplaced(const lang::Op& op);
    [[nodiscard]] std::uint64_t random_ticks(std::uint64_t most_nanoseconds);

    // interpret_memory.cpp
    void find_bare_accesses();
    Flow run_bare_accesses();
    Flow load(const lang::Op& op, std::size_t cell);
    Flow store(const lang::Op& op, std::size_t cell);
    Flow update(const lang::Op& op, std::size_t cell);
    Flow run_transaction(const lang::Op& op, std::size_t cell);
    bool roll_back_if_stale(const lang::Op& op);
    [[nodiscard]] std::unique_lock<sync::Spinlock> lock_if(bool needed);
    [[nodiscard]] bool step_needs_lock() const;

    // interpret_sections.cpp
    Flow enter_section(const lang::Op& op);
    Flow leave_section(const lang::Op& op);
    [[nodiscard]] std::optional<std::uint32_t> rival_crossings(std::size_t counter);

    // objects.cpp
    Flow run_on_object(const lang::Op& op, std::size_t cell);

    World& world_;
    const Plan& plan_;
    const lang::Program& program_;
    const lang::Routine& code_;
    ThreadId self_;
    Role role_;
    sync::Limit limit_;
    std::minstd_rand random_;

    lang::Pc pc_ = 0;
    std::vector<Word> frame_;
    /// By pc; `cell` is null for any other op.
    std::vector<BareAccess> bare_;
    vm::Cause cause_ = vm::Cause::None;
    bool had_effect_ = false;
    bool holds_step_lock_ = false;
    /// Changed within the current step: their invariants are checked at its end.
    std::vector<VariableId> changed_watched_;
    /// Per cell: how often it holds that lock; -1 for a write lock. Private, so free to check.
    std::vector<Word> holds_;
    /// Per section counter: the rivals' crossings when this thread went in.
    std::vector<std::uint32_t> seen_on_entry_;
    /// A value to use for a cell in place of reading it, so that one location is read only once.
    std::optional<Logged> pinned_;
    std::vector<Logged> reads_;
    std::vector<Written> writes_;
    std::vector<std::unique_ptr<Interpreter>> invariants_;
};

}  // namespace interleave::native
