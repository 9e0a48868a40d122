#include "game/words/step_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "game/picture/traffic.hpp"
#include "game/words/cell_view.hpp"
#include "game/words/names.hpp"
#include "game/words/op_help.hpp"
#include "lang/program/op_text.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/library/chance.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;
using vm::MoveKind;

std::string assignment(const vm::Machine& machine, vm::Address address, Word value) {
    return machine.name_at(address) + " = " + cell_value(machine, address, value);
}

/// It is the local in which `pthread_create` keeps the thread that it is making.
bool is_new_thread(const lang::Routine& code, const lang::Operand& operand) {
    return operand.kind == lang::Operand::Kind::Local &&
           code.locals[index_of(operand.local)].is_hidden &&
           std::ranges::any_of(code.ops, [&](const lang::Op& op) {
               return op.code == OpCode::ReserveThread && op.result.local == operand.local;
           });
}

void add_private_effect(const Step& step, const vm::View& before, const vm::View& after,
                        std::vector<std::string>& effects) {
    const lang::Op& op = *step.op;
    const ThreadId thread = step.move.thread;
    if (op.code == OpCode::Branch) {
        const auto value = op.calculate(before.frame(thread));
        // `if (!x)` tests x itself, so a bare "false" would seem to be said of the whole condition.
        const std::string subject =
            op.operation == lang::Operator::None
                ? operand_text(before.machine().program(), before.code(thread), op.a) + " is "
                : "";
        if (value) effects.push_back(subject + (*value != 0 ? "true" : "false"));
    }
    if (!op.result.present() || after.asleep(thread) || op.code == OpCode::Call ||
        op.code == OpCode::Allocate || is_new_thread(after.code(thread), op.result))
        return;
    const lang::Routine& code = after.code(thread);
    const auto slot = static_cast<std::uint32_t>(op.result.value);
    const lang::Op& next = after.op(thread);
    // A result that nothing will use has been cleared.
    if (slot < code.local_slots ? slot < next.live_locals
                                : (next.live_registers >> (slot - code.local_slots) & 1U) != 0) {
        effects.push_back(
            operand_text(after.machine().program(), code, op.result) + " = " +
            lang::value_text(after.machine().program(), after.value(thread, op.result),
                             op.result.scalar,
                             type_in(after.machine().program(), code, op, op.result)));
    }
}

std::string event_text(const vm::Machine& machine, const vm::Event& event) {
    using Kind = vm::Event::Kind;
    switch (event.kind) {
        case Kind::Deferred:
            return (event.op->code == OpCode::Store ? "buffered: " : "pending: ") +
                   assignment(machine, event.address, event.value);
        case Kind::FailedTry: return "not free";
        case Kind::Slept: return "sleeps";
        case Kind::Woke: return machine.name_of(static_cast<ThreadId>(event.value)) + " wakes";
        case Kind::Lost: return "nobody to wake";
        case Kind::Write:
            return vm::is_located(event.address) ? assignment(machine, event.address, event.value)
                                                 : "";
        case Kind::Acquired:
        case Kind::Released:
            if (!vm::is_located(event.address)) return "";
            return machine.name_at(event.address) +
                   (event.kind == Kind::Acquired ? ": taken" : ": released");
        case Kind::Freed:
            return event.op->code == OpCode::Free
                       ? block_name(machine.program(), vm::block_under(event.address)) + " is freed"
                       : "";
        case Kind::Spawned: return machine.name_of(static_cast<ThreadId>(event.value)) + " starts";
        case Kind::Joined:
            return machine.name_of(static_cast<ThreadId>(event.value)) + " is joined";
        case Kind::Stopped:
            return machine.name_of(static_cast<ThreadId>(event.value)) + " is stopped";
        case Kind::RolledBack: return "rolled back: " + machine.name_at(event.address) + " changed";
        default: return "";
    }
}

void add_shared_effects(const Step& step, const vm::View& before, const vm::View& after,
                        std::vector<std::string>& effects) {
    constexpr std::size_t kMostPrinted = 60;
    const vm::Machine& machine = before.machine();
    const lang::Program& program = machine.program();
    if (std::string failure = failed_swap_text(step, before); !failure.empty())
        effects.push_back(std::move(failure));
    for (const vm::Cell cell : changed_cells(machine, step)) {
        const lang::Type type = program.variable(cell.variable).type;
        const bool is_number = has(type, lang::TypeTrait::Counts);
        effects.push_back(machine.name_of(cell) + (is_number ? " = " : ": ") +
                          view_cell(after, cell).value);
    }
    for (const vm::Event& event : step.events) {
        if (std::string effect = event_text(machine, event); !effect.empty())
            effects.push_back(std::move(effect));
    }
    for (const vm::console::Printed& printed : step.printed)
        effects.insert(effects.begin(), "prints " +
                                            lang::quoted(printed.text.substr(0, kMostPrinted)) +
                                            (printed.text.size() > kMostPrinted ? "..." : ""));
    if (step.op->code == OpCode::Store && effects.empty() && step.move.kind == MoveKind::Run &&
        !step.events.empty()) {
        effects.push_back(
            assignment(machine, step.events.front().address, step.events.front().value) +
            " (as it was)");
    }
}

std::string joined_effects(std::vector<std::string> effects) {
    constexpr std::size_t kMostEffects = 8;
    if (effects.size() > kMostEffects) {
        effects.resize(kMostEffects);
        effects.emplace_back("...");
    }
    return fmt::format("{}", fmt::join(effects, "; "));
}

}  // namespace

std::vector<vm::Cell> changed_cells(const vm::Machine& machine, const Step& step) {
    std::vector<vm::Cell> cells;
    for (const Change& change : step.changes) {
        if (change.address >= machine.layout().running()) break;
        const vm::Cell cell = machine.layout().cell_at(change.address);
        if (cells.empty() || cells.back() != cell) cells.push_back(cell);
    }
    return cells;
}

std::string micro_op_text(const lang::Program& program, const lang::Routine& code,
                          const lang::Op& op) {
    if (is_new_thread(code, op.result)) {
        lang::Op bare = op;
        bare.result = {};
        return op_text(program, code, bare);
    }
    std::string text = op_text(program, code, op);
    for (const lang::Operand& operand : {op.a, op.b}) {
        if (!is_new_thread(code, operand)) continue;
        const std::string name = operand_text(program, code, operand);
        if (text.ends_with(" " + name))
            text.replace(text.size() - name.size(), name.size(), "the new thread");
    }
    return text;
}

std::string failed_swap_text(const Step& step, const vm::View& before) {
    if (step.op->code != OpCode::CompareAndSwap || !step.move.runs_op() || step.events.empty() ||
        step.result.fault)
        return "";
    const vm::Event& read = step.events.front();
    const Word expected = before.value(step.move.thread, step.op->a);
    if (read.value == expected) return "";
    return fmt::format("expected {} and found {}, so stored nothing",
                       cell_value(before.machine(), read.address, expected),
                       cell_value(before.machine(), read.address, read.value));
}

StepText describe_step(const Step& step, const vm::View& before, const vm::View& after) {
    const vm::Machine& machine = before.machine();
    const lang::Program& program = machine.program();
    const ThreadId thread = step.move.thread;
    StepText text{machine.name_of(thread), 0, {}, {}};
    std::vector<std::string> effects;
    if (step.move.kind != MoveKind::Flush && step.move.kind != MoveKind::Fire)
        text.line = program.line_of(step.op->span);
    if (step.move.runs_op()) {
        text.action = micro_op_text(program, before.code(thread), *step.op);
        if (!step.result.fault) add_private_effect(step, before, after, effects);
    } else {
        text.action = move_label(before, step.move);
        text.action[0] = static_cast<char>(text.action[0] - 'A' + 'a');
    }
    add_shared_effects(step, before, after, effects);
    text.effect = joined_effects(std::move(effects));
    return text;
}

StepText describe_step(const Run& run, std::size_t index) {
    const vm::State before = run.state_at(index);
    const vm::State after = run.state_at(index + 1);
    return describe_step(run.steps()[index], {run.machine(), before}, {run.machine(), after});
}

std::string shared_effects(const Run& run, const StepGroup& group) {
    std::vector<std::string> effects;
    for (const Transfer& transfer : transfers_since(run, group.first)) {
        if (transfer.kind == Transfer::Kind::Read)
            effects.push_back(fmt::format("read {} = {}", run.machine().name_at(transfer.address),
                                          transfer.value));
    }
    for (std::size_t i = group.first; i < group.first + group.count; ++i) {
        const Step& step = run.steps()[i];
        if (is_private(step.op->code) && step.move.runs_op()) continue;
        const vm::State before = run.state_at(i);
        const vm::State after = run.state_at(i + 1);
        std::vector<std::string> own;
        add_shared_effects(step, {run.machine(), before}, {run.machine(), after}, own);
        effects.insert(effects.end(), own.begin(), own.end());
    }
    return joined_effects(std::move(effects));
}

StepText describe_statement(const Run& run, const StepGroup& group) {
    StepText text = describe_step(run, group.first + group.count - 1);
    if (group.count == 1) return text;
    std::string effects = shared_effects(run, group);
    const lang::Op& last = *run.steps()[group.first + group.count - 1].op;
    if (last.result.kind == lang::Operand::Kind::Local && is_private(last.code) &&
        !text.effect.empty())
        effects += (effects.empty() ? "" : "; ") + text.effect;
    return {text.thread, text.line, group_label(run, group), std::move(effects)};
}

std::string move_label(const vm::View& view, vm::Move move, bool hides_values) {
    const vm::Machine& machine = view.machine();
    switch (move.kind) {
        case MoveKind::Run:
            return move.choice == vm::kNoChoice
                       ? "Step"
                       : "Wake " + machine.name_of(static_cast<ThreadId>(move.choice));
        case MoveKind::Pick:
            if (const auto choice = lang::library_choice(machine.program(), view.op(move.thread)))
                return lang::capitalised(std::string(choice->options[move.choice]));
            return fmt::format(
                "Draw {}",
                vm::chance::value_of(view.value(move.thread, view.op(move.thread).a), move.choice));
        case MoveKind::Stay: return "Stay here";
        case MoveKind::TimeOut: return "Time out";
        case MoveKind::SpuriousWake: return "Wake spuriously";
        case MoveKind::Fire:
            return "Interrupt " + machine.name_of(static_cast<ThreadId>(move.choice));
        case MoveKind::Flush: break;
    }
    const vm::PendingStore store = vm::memory::pending_store(view, move.thread, move.choice);
    return "Flush " + (hides_values ? machine.name_at(store.address) + " = ?"
                                    : assignment(machine, store.address, store.value));
}

std::string move_help(const vm::View& view, vm::Move move) {
    switch (move.kind) {
        case MoveKind::Run:
        case MoveKind::Pick:
            return op_help(view.machine(), view.code(move.thread), view.op(move.thread));
        case MoveKind::Stay:
            return "The thread takes its turn and stays in its remainder. It may do so for ever, "
                   "and that is fair.";
        case MoveKind::TimeOut:
            if (waits_on_condition(view.op(move.thread).code))
                return "The wait runs out: the thread wakes unsignalled, and must still lock the "
                       "mutex again.";
            return "The wait runs out: the thread leaves the queue **without** a permit, and "
                   "`timed_wait` gives false.";
        case MoveKind::SpuriousWake:
            return "The thread wakes although nobody signalled. Real condition variables are "
                   "allowed to do this.";
        case MoveKind::Fire:
            return "The handler starts on top of that thread, which cannot go on until the handler "
                   "has finished.";
        case MoveKind::Flush: break;
    }
    return "This store leaves the thread's buffer and reaches memory. Only now can other threads "
           "see it.";
}

}  // namespace interleave::game
