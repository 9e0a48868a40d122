#include "native/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

#include "sync/os.hpp"

namespace interleave::native {
namespace {

using lang::Op;
using lang::OpCode;

std::optional<std::string> refuse_scheduling(const vm::Machine& machine) {
    if (!machine.handlers().empty()) {
        return "An interrupt handler has to be fired at a chosen instant, which only the model can "
               "do.";
    }
    if (machine.options().cooperative) {
        return "These are user-level threads. OS threads can be switched at any time, so they "
               "would run a different program.";
    }
    if (machine.options().one_core && sync::os::kIsInBrowser && sync::os::usable_cores() > 1)
        return "The level asks for one core, and a browser cannot keep threads on one.";
    if (machine.has_priorities()) {
        return "Strict priorities need a real-time scheduler, which an ordinary process may not "
               "use.";
    }
    if (machine.options().one_core && machine.program().uses(OpCode::DisableInterrupts)) {
        return "Only the kernel may mask interrupts, so an ordinary process cannot keep a core to "
               "itself.";
    }
    return std::nullopt;
}

/// Ops that must appear to run in one instant.
class Group {
public:
    explicit Group(std::span<const Op> ops, lang::Pc first) {
        for (std::size_t i = 0; i < ops.size(); ++i) {
            const Op& op = ops[i];
            loops_ = loops_ ||
                     (op.code != OpCode::End && std::min(op.next, op.alternative) <= first + i &&
                      std::min(op.next, op.alternative) > first);
            if (has_target(op.code) || op.code == OpCode::Wakeup) accesses_.push_back(&op);
        }
    }

    [[nodiscard]] const std::vector<const Op*>& accesses() const { return accesses_; }

    /// Then the hardware already makes it one step.
    [[nodiscard]] bool is_one_read() const {
        return std::all_of(accesses_.begin(), accesses_.end(), [&](const Op* op) {
            const lang::Place& first = accesses_.front()->target;
            const bool same_cell =
                op->code == OpCode::Load && op->target.variable == first.variable &&
                !op->target.index.in_frame() && !first.index.in_frame() &&
                op->target.index.value == first.index.value && op->target.offset == first.offset;
            return same_cell || (is_single() && only_observes(op->code));
        });
    }
    [[nodiscard]] bool is_single() const { return accesses_.size() == 1 && !loops_; }

private:
    std::vector<const Op*> accesses_;
    bool loops_ = false;
};

bool lock_can_cover(const Op& op) {
    return (!uses_object(op.code) && op.code != OpCode::Wakeup) || op.code == OpCode::QueueSize;
}

std::string too_much_for_one_step(const lang::Program& program, const Op& op) {
    return fmt::format(
        "Line {} uses a synchronisation object within a larger single step, which real threads "
        "cannot do.",
        program.line_of(op.span));
}

void plan_group(const lang::Program& program, const Group& group, Plan& plan) {
    if (group.is_one_read()) return;
    for (const Op* op : group.accesses()) {
        if (lock_can_cover(*op)) {
            VariablePlan& variable = plan.variables[index_of(op->target.variable)];
            variable.stores_take_lock = true;
            variable.loads_take_lock = variable.loads_take_lock || writes_memory(op->code);
        } else if (!group.is_single()) {
            plan.refusal = too_much_for_one_step(program, *op);
        }
    }
}

void plan_thread(const lang::Program& program, const lang::Routine& code, Plan& plan) {
    const std::span<const Op> ops = code.ops;
    for (lang::Pc pc = 0; pc < ops.size(); ++pc) {
        const Op& op = ops[pc];
        plan.has_locks = plan.has_locks || op.code == OpCode::Lock;
        if (op.code == OpCode::TransactionLoad || op.code == OpCode::TransactionStore) {
            VariablePlan& variable = plan.variables[index_of(op.target.variable)];
            variable.loads_take_lock = variable.stores_take_lock = true;
        }
        if (op.glued || op.code == OpCode::End) continue;
        std::size_t length = 1;
        while (ops[pc + length].glued) ++length;
        if (length > 1) plan_group(program, Group(ops.subspan(pc, length), pc), plan);
    }
}

void plan_invariant(const lang::Program& program, const lang::Routine& invariant, Plan& plan) {
    const Group group(invariant.ops, 0);
    for (const Op* op : group.accesses()) {
        VariablePlan& variable = plan.variables[index_of(op->target.variable)];
        if (variable.invariants.empty() || variable.invariants.back() != &invariant)
            variable.invariants.push_back(&invariant);
        if (!lock_can_cover(*op)) plan.refusal = too_much_for_one_step(program, *op);
        if (!group.is_one_read() || op->code != OpCode::Load || op->target.index.in_frame())
            variable.stores_take_lock = true;
    }
}

/// What a pointer leads to is not known beforehand, so it may be any variable that has an address.
void plan_aliases(const lang::Program& program, Plan& plan) {
    const auto add = [](VariablePlan& to, const VariablePlan& from) {
        to.loads_take_lock = to.loads_take_lock || from.loads_take_lock;
        to.stores_take_lock = to.stores_take_lock || from.stores_take_lock;
        for (const lang::Routine* invariant : from.invariants) {
            if (std::ranges::count(to.invariants, invariant) == 0)
                to.invariants.push_back(invariant);
        }
    };
    VariablePlan of_indirect;
    VariablePlan of_addressed;
    for (std::size_t i = 0; i < plan.variables.size(); ++i) {
        if (program.variables[i].is_indirect) add(of_indirect, plan.variables[i]);
        if (program.variables[i].site) add(of_addressed, plan.variables[i]);
    }
    add(of_addressed, of_indirect);
    for (std::size_t i = 0; i < plan.variables.size(); ++i) {
        if (program.variables[i].is_indirect) add(plan.variables[i], of_addressed);
        if (program.variables[i].site) add(plan.variables[i], of_indirect);
    }
}

bool pauses(const lang::Program& program) {
    return std::ranges::any_of(program.threads, [](const lang::Thread& thread) {
        return std::ranges::any_of(thread.code.ops, [](const Op& op) {
            return op.code == OpCode::Yield && op.in_library;
        });
    });
}

void add_notes(const vm::Machine& machine, Plan& plan) {
    const lang::Program& program = machine.program();
    const std::size_t cores = sync::os::usable_cores();
    if (machine.options().one_core || cores == 1) {
        plan.notes.push_back(
            fmt::format("{}, so threads interleave only when the OS switches between them. Expect "
                        "races to be very rare, and no reordering.",
                        cores == 1 ? "Only one core is available" : "The level asks for one core"));
    } else if (plan.declared != machine.threads()) {
        plan.notes.emplace_back(
            "In most trials a new thread waits up to 50 microseconds for another, and the two set "
            "off together. Races are far rarer when the program runs by itself.");
    } else if (machine.thread_count() > cores) {
        plan.notes.push_back(
            fmt::format("{} threads share {} cores, so only some run at once. Expect fewer trials, "
                        "and races among all of them to be rare.",
                        machine.thread_count(), cores));
    }
    std::vector<std::string_view> locked;
    for (std::size_t i = 0; i < plan.variables.size(); ++i) {
        const lang::Variable& variable = program.variables[i];
        const std::string_view name =
            variable.is_indirect ? "all that pointers reach" : std::string_view(variable.name);
        if (plan.variables[i].stores_take_lock && std::ranges::count(locked, name) == 0)
            locked.push_back(name);
    }
    if (!locked.empty()) {
        plan.notes.push_back(
            fmt::format("Emulated: no CPU reads or writes several locations in one step, so a "
                        "hidden lock guards {}. It can hide reordering there.",
                        fmt::join(locked, ", ")));
    }
    if (sync::os::kIsInBrowser)
        plan.notes.emplace_back(
            "These threads are Web Workers. In a browser every acquire and release is a full "
            "fence, so only plain and relaxed accesses can be reordered.");
    if (program.uses(OpCode::DisableInterrupts))
        plan.notes.emplace_back(
            "Emulated: masking interrupts does nothing, just as it stops no other core.");
    if (program.uses(lang::Trait::TimesOut))
        plan.notes.emplace_back(
            "A timed_wait runs out after a random time of up to 20 microseconds.");
    if (pauses(program))
        plan.notes.emplace_back(
            "A sleep gives up the core for a random time of up to 16 microseconds, however long it "
            "asks for.");
    if (program.strictness.forbids_races && machine.thread_count() > 1)
        plan.notes.emplace_back(
            "Real threads show only what a data race does, never the race itself. The prover finds "
            "those.");
    if (program.uses(OpCode::Remainder))
        plan.notes.emplace_back("remainder() rests for under a microsecond, never for good.");
    if (machine.options().spurious_wakeups && program.uses(OpCode::ConditionWait))
        plan.notes.emplace_back(
            "Emulated: while another thread runs, one wait on a condition in eight ends within 20 "
            "microseconds, signal or no signal.");
}

}  // namespace

Plan::Plan(const vm::Machine& machine) : variables(machine.program().variables.size()) {
    const lang::Program& program = machine.program();
    exits = program.uses(OpCode::Exit);
    const bool may_leave_threads_behind = exits && !program.uses(OpCode::Join);
    for (const ThreadId id : machine.threads()) {
        const lang::Thread& thread = program.thread(id);
        plan_thread(program, thread.code, *this);
        if (thread.start == 0) declared.add(id);
        endless = endless ||
                  (!thread.is_daemon && !may_leave_threads_behind && !thread.code.can_finish());
    }
    has_lifetimes = exits || declared != machine.threads() || program.uses(OpCode::Finish);
    for (const lang::Routine& invariant : program.invariants)
        plan_invariant(program, invariant, *this);
    plan_aliases(program, *this);
    if (auto reason = refuse_scheduling(machine)) refusal = std::move(reason);
    add_notes(machine, *this);
}

}  // namespace interleave::native
