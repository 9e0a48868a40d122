#include "native/interpret/interpreter.hpp"

#include <algorithm>
#include <chrono>

#include "vm/private_ops.hpp"

namespace interleave::native {

using lang::Op;
using lang::OpCode;
using vm::Cause;

namespace {

constexpr std::uint64_t kLongestRestNanoseconds = 600;
constexpr std::uint64_t kLongestTimedWaitNanoseconds = 20'000;

}  // namespace

Interpreter::Interpreter(World& world, const Plan& plan, ThreadId self, const lang::Routine& code,
                         Role role)
    : world_(world),
      plan_(plan),
      program_(world.machine().program()),
      code_(code),
      self_(self),
      persona_(self),
      role_(role),
      random_(static_cast<std::uint32_t>(sync::os::ticks()) + static_cast<std::uint32_t>(self)),
      // The padding keeps another thread's frame off this one's cache lines.
      frame_(code.frame_size() + kCacheLine / sizeof(Word)),
      seen_on_entry_(2 * program_.sections.size()) {
    find_bare_accesses();
    for (std::size_t i = 0; role == Role::Racing && i < program_.invariants.size(); ++i) {
        invariants_.push_back(
            std::make_unique<Interpreter>(world, plan, self, program_.invariants[i], Role::Alone));
    }
}

void Interpreter::restart(sync::Limit limit) {
    limit_ = std::move(limit);
    pc_ = code_.entry;
    cause_ = Cause::None;
    holds_.clear();
    partial_values_.clear();
    if (world_.machine().layout().runs_alone(self_) || program_.thread(self_).start == 0) begin({});
}

void Interpreter::begin(std::span<const Word> arguments) {
    pc_ = code_.entry;
    std::fill(frame_.begin(), frame_.end(), 0);
    std::copy_n(arguments.begin(), std::min<std::size_t>(arguments.size(), code_.parameters),
                frame_.begin());
    live_locals_ = 0;
    calls_.clear();
    result_ = 0;
    // Any lock that an earlier thread of the slot left held is not this one's.
    persona_ =
        world_.machine().layout().runs_alone(self_) ? self_ : world_.threads().begin(self_, holds_);
}

bool Interpreter::wakes_unasked() {
    constexpr std::uint64_t kWaitsForEach = 8;
    return role_ == Role::Racing && world_.machine().options().spurious_wakeups &&
           random_below(kWaitsForEach) == 0 && has_company();
}

void Interpreter::conclude() {
    if (world_.machine().layout().has_life(self_)) world_.threads().end(self_, result_, holds_);
}

// A `goto` or a `switch` can pass a declaration, and that local must then read as zero.
void Interpreter::clear_dead_locals() {
    const std::uint32_t live = op().live_locals;
    if (live < live_locals_) std::fill(frame_.begin() + live, frame_.begin() + live_locals_, 0);
    live_locals_ = live;
}

std::uint64_t Interpreter::random_ticks(std::uint64_t most_nanoseconds) {
    return ticks_in(random_below(most_nanoseconds));
}

sync::Limit Interpreter::time_limit() {
    if (role_ == Role::Scripted) return direction.time_out;
    return std::chrono::nanoseconds(random_below(kLongestTimedWaitNanoseconds));
}

Flow Interpreter::fail(Cause cause) {
    cause_ = cause;
    return Flow::Failed;
}

Flow Interpreter::run_group() {
    const std::unique_lock guard = lock_if(step_needs_lock());
    holds_step_lock_ = guard.owns_lock();
    Flow flow = run_op(op());
    for (std::size_t count = 0; flow == Flow::Next && op().glued && &op() != stop_before; ++count) {
        flow = count < vm::kOpsPerStep ? run_op(op()) : fail(Cause::StepTooLong);
    }
    pinned_.reset();
    holds_step_lock_ = false;
    for (const VariableId variable : changed_watched_) {
        if (flow == Flow::Next) flow = after_change(variable, {});
    }
    changed_watched_.clear();
    return flow;
}

Cause Interpreter::run_alone() {
    pc_ = code_.entry;
    for (std::size_t count = 0; !finished(); ++count) {
        const Flow flow = count < vm::kOpsPerStep ? run_op(op()) : fail(Cause::StepTooLong);
        if (flow == Flow::Exited) break;
        if (flow != Flow::Next) return flow == Flow::Failed ? cause_ : Cause::AloneAndBlocked;
    }
    return Cause::None;
}

void Interpreter::set_up(World& world, const Plan& plan) {
    const vm::Machine& machine = world.machine();
    if (!machine.program().set_up) return;
    Interpreter main(world, plan, machine.layout().set_up_thread(), *machine.program().set_up,
                     Role::Alone);
    main.restart(sync::Clock::duration::zero());
    // It runs the same way every time, and the model has reported any failure.
    (void)main.run_alone();
}

Cause Interpreter::check_with(std::optional<Logged> written) {
    pinned_ = written;
    const Cause cause = run_alone();
    return cause == Cause::AssertFailed ? Cause::InvariantFailed : cause;
}

Flow Interpreter::run_op(const Op& op) {
    if (is_private(op.code)) {
        const auto [next, cause, overflowed] = vm::run_private(op, frame_.data());
        pc_ = next;
        return cause == Cause::None ? Flow::Next : fail(cause);
    }
    // The language promises that these wait for earlier stores; a failed try or a lone load would
    // not.
    if (op.drains && !writes_memory(op.code) &&
        (role_ != Role::Timing || op.code == OpCode::Fence)) {
        std::atomic_thread_fence(std::memory_order_seq_cst);
    }
    if (!has_target(op.code)) return run_unplaced(op);
    if (uses_object(op.code)) return run_on_object(op);
    const std::optional<Location> at = locate(op.target, op.scalar, writes_memory(op.code));
    if (!at) return Flow::Failed;
    if (op.code == OpCode::Load) return load(op, *at);
    if (op.code == OpCode::Store) return store(op, *at);
    return is_atomic_update(op.code) ? update(op, *at) : run_transaction(op, *at);
}

Flow Interpreter::run_unplaced(const Op& op) {
    if (vm::needs_written(op, frame_.data())) return fail(Cause::Unwritten);
    switch (op.code) {
        case OpCode::Check:
            return argument(op.a) != 0 || role_ == Role::Timing ? done(op)
                                                                : fail(Cause::AssertFailed);
        case OpCode::EnterCritical:
        case OpCode::EnterReading: return enter_section(op);
        case OpCode::LeaveSection: return leave_section(op);
        case OpCode::TransactionBegin:
        case OpCode::TransactionCommit: return run_transaction(op, {});
        case OpCode::Fence:
            if (!op.drains) std::atomic_thread_fence(std::memory_order_acq_rel);
            break;
        case OpCode::Yield:
            op.in_library&& role_ == Role::Racing ? pause() : sync::os::yield();
            break;
        case OpCode::Remainder:
            had_effect_ = true;
            spin_for(random_ticks(kLongestRestNanoseconds));
            break;
        case OpCode::Sleep:
            had_effect_ = true;
            return done_if(world_.bed(self_).sleep([] {}, limit_), op);
        case OpCode::Wakeup: {
            const Word index = argument(op.target.index);
            if (static_cast<std::uint32_t>(index) >= op.extent) return fail(Cause::IndexOutOfRange);
            had_effect_ = true;
            world_.bed(static_cast<ThreadId>(op.a.value + index)).notify_one();
            break;
        }
        default: return run_library(op);
    }
    return done(op);
}

}  // namespace interleave::native
