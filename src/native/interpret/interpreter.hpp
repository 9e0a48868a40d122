#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <random>
#include <span>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "native/interpret/call_stack.hpp"
#include "native/interpret/holds.hpp"
#include "native/interpret/object_use.hpp"
#include "native/memory/world.hpp"
#include "native/plan.hpp"
#include "native/script/store_buffer.hpp"

namespace interleave::native {

/// How an op ended.
enum class Flow : std::uint8_t {
    Next,
    /// A try at a spinlock failed: the thread stays at the op.
    Again,
    /// The trial was stopped while it waited.
    Stopped,
    Failed,
    /// It has ended the whole program.
    Exited,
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
    /// Which option a Pick takes.
    std::uint8_t pick = 0;
    /// The names of the blocks that it makes, in order.
    std::vector<lang::BlockId> blocks{};
    /// The `pthread_t` of the thread that it makes.
    Word thread = 0;
};

/// Runs one routine's micro-ops on the calling OS thread. A plain access is one relaxed load or
/// store, and nothing here orders or locks between ops unless the language says so.
class Interpreter {
public:
    Interpreter(World& world, const Plan& plan, ThreadId self, const lang::Routine& code,
                Role role);

    /// Back to the first op, holding nothing.
    void restart(sync::Limit limit);
    /// Back to the first op, keeping what it holds.
    void rewind() { pc_ = code_.entry; }
    /// The same, as a new thread.
    void begin(std::span<const Word> arguments);
    /// To the end, as a slot with no thread in it.
    void stand_by() { pc_ = code_.end(); }
    /// Lets others join it. Call this once it has finished.
    void conclude();
    /// Runs one op, and those glued to it. When it runs freely, it may go on through more loads and
    /// stores.
    Flow step() {
        if (bare_[pc_].address != nullptr && is_bare_now(bare_[pc_])) return run_bare_accesses();
        if (live_locals_ != op().live_locals) clear_dead_locals();
        return starts_group(op()) ? run_group() : run_op(op());
    }
    /// Runs to the end; for Role::Alone.
    vm::Cause run_alone();
    /// Runs `main`, if the program has one, on a world that has just been reset.
    static void set_up(World& world, const Plan& plan);
    /// Evaluates an invariant, taking one location to hold what was just written to it.
    vm::Cause check_with(std::optional<Logged> written);

    [[nodiscard]] lang::Pc pc() const { return pc_; }
    [[nodiscard]] const lang::Op& op() const { return code_.ops[pc_]; }
    [[nodiscard]] bool finished() const { return pc_ == code_.end(); }
    [[nodiscard]] const std::vector<Word>& frame() const { return frame_; }
    [[nodiscard]] const CallStack& calls() const { return calls_; }
    [[nodiscard]] const Holds& all_holds() const { return holds_; }
    /// The object of the op that it is in the middle of, if any.
    [[nodiscard]] Object* awaited() const { return awaited_; }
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
    [[nodiscard]] const lang::Program& program() const { return program_; }
    /// On a bad index or pointer, or a destroyed object, fails and gives nothing.
    [[nodiscard]] ObjectUse use(const lang::Place& place);
    [[nodiscard]] Word& holds(const ObjectUse& lock) { return identity->holds_.of(*lock.object); }
    [[nodiscard]] Word tag() const { return vm::tag_of(identity->persona_); }
    /// Whether to end a wait on a condition with no signal, as the machine may.
    [[nodiscard]] bool wakes_unasked();
    /// Ends a wait when the trial does.
    [[nodiscard]] const sync::Limit& limit() const { return limit_; }
    /// For a wait that can run out.
    [[nodiscard]] sync::Limit time_limit();
    [[nodiscard]] Role role() const { return role_; }
    [[nodiscard]] std::uint64_t random_below(std::uint64_t bound) { return random_() % bound; }
    /// Holds the step lock, if the plan says that changing the variable takes it.
    [[nodiscard]] std::unique_lock<sync::Spinlock> lock_for_change(VariableId variable) {
        return lock_if(plan_.variables[index_of(variable)].stores_take_lock);
    }
    /// Checks the invariants over a variable, given the value that this thread just put in a cell.
    Flow after_change(VariableId variable, std::optional<Logged> written);

    /// Starts the thread of a slot, with these arguments.
    std::function<void(ThreadId, std::span<const Word>)> launch;
    /// Whether some other thread is running now.
    std::function<bool()> has_company;
    /// For Role::Timing: how long each lock is held beyond what the code takes.
    std::uint64_t extra_hold_ticks = 0;

    // For Role::Scripted.
    Direction direction;
    /// The step ends before this op even if it is glued: the script has a choice to make there.
    const lang::Op* stop_before = nullptr;
    /// Whose locks and buffer it uses; a handler borrows those of the thread under it.
    Interpreter* identity = this;
    StoreBuffer buffer;

private:
    struct Written : Logged {
        VariableId variable;
    };

    /// A load or store that needs nothing but the access itself.
    struct BareAccess {
        void* address = nullptr;
        /// In the frame, or the op's own constant.
        Word* value = nullptr;
        Word constant = 0;
        lang::Scalar scalar = lang::Scalar::Int;
        bool stores = false;
        lang::Pc next = 0;
    };

    // interpreter.cpp
    [[nodiscard]] static bool starts_group(const lang::Op& op) {
        return op.glued || op.code == lang::OpCode::AtomicBegin ||
               op.code == lang::OpCode::AssertBegin;
    }
    void clear_dead_locals();
    Flow run_group();
    Flow run_op(const lang::Op& op);
    Flow run_unplaced(const lang::Op& op);
    [[nodiscard]] std::uint64_t random_ticks(std::uint64_t most_nanoseconds);

    // accesses.cpp
    /// On a bad index or pointer, fails and gives nothing.
    [[nodiscard]] std::optional<Location> locate(const lang::Place& place, lang::Scalar scalar,
                                                 bool writes);
    void find_bare_accesses();
    [[nodiscard]] bool is_bare_now(const BareAccess& access) const {
        return !(access.stores && lang::is_unwritten(*access.value)) &&
               !world_.has_spread_unwritten().load(std::memory_order_relaxed);
    }
    Flow run_bare_accesses();
    Flow load(const lang::Op& op, const Location& at);
    Flow store(const lang::Op& op, const Location& at);
    Flow update(const lang::Op& op, const Location& at);
    Flow run_transaction(const lang::Op& op, const Location& at);
    bool roll_back_if_stale(const lang::Op& op);
    [[nodiscard]] std::unique_lock<sync::Spinlock> lock_if(bool needed);
    [[nodiscard]] bool step_needs_lock() const;

    // sections.cpp
    Flow enter_section(const lang::Op& op);
    Flow leave_section(const lang::Op& op);
    [[nodiscard]] std::optional<std::uint32_t> rival_crossings(std::size_t counter);

    // objects.cpp
    Flow run_on_object(const lang::Op& op);
    Flow change_lifetime(const lang::Op& op);
    [[nodiscard]] std::optional<ObjectHome> find_home(const lang::Place& place);
    [[nodiscard]] ObjectUse use_at(const ObjectHome& home, const lang::Variable& variable);
    /// Retires the object there, if there is one, and says who was using it.
    [[nodiscard]] static User vacate(ObjectPlace& place);

    // library.cpp
    Flow run_library(const lang::Op& op);
    Flow run_on_threads(const lang::Op& op);
    Flow run_service(const lang::Op& op);
    Flow allocate(const lang::Op& op);
    Flow free(const lang::Op& op);
    [[nodiscard]] vm::Cause end_block(lang::BlockId id);
    void pause();

    World& world_;
    const Plan& plan_;
    const lang::Program& program_;
    const lang::Routine& code_;
    ThreadId self_;
    /// See vm::View::persona.
    ThreadId persona_;
    Role role_;
    sync::Limit limit_;
    std::minstd_rand random_;

    lang::Pc pc_ = 0;
    std::vector<Word> frame_;
    /// No local from this slot on holds anything but zero.
    std::uint32_t live_locals_ = 0;
    CallStack calls_;
    vm::PartialValues partial_values_;
    /// What the thread returns.
    Word result_ = 0;
    /// By pc; `address` is null for any other op.
    std::vector<BareAccess> bare_;
    vm::Cause cause_ = vm::Cause::None;
    bool had_effect_ = false;
    bool holds_step_lock_ = false;
    /// Changed within the current step: their invariants are checked at its end.
    std::vector<VariableId> changed_watched_;
    Holds holds_;
    Object* awaited_ = nullptr;
    /// Per section counter: the rivals' crossings when this thread went in.
    std::vector<std::uint32_t> seen_on_entry_;
    /// A value to use in place of reading its location, so that it is read only once.
    std::optional<Logged> pinned_;
    std::vector<Logged> reads_;
    std::vector<Written> writes_;
    std::vector<std::unique_ptr<Interpreter>> invariants_;
};

}  // namespace interleave::native
