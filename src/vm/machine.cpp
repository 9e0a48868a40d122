#include "vm/machine.hpp"

#include <fmt/format.h>

#include <utility>

#include "lang/compile.hpp"
#include "lang/text/source_error.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/objects.hpp"
#include "vm/primitives/condition.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

bool chooses_inside_atomic(const lang::Program& program) {
    for (const lang::Thread& thread : program.threads) {
        for (const lang::Op& op : thread.code.ops) {
            if (op.glued && has(op.code, lang::Trait::WakesOne)) return true;
        }
    }
    return false;
}

void refuse_held_locks(const View& view) {
    const lang::Program& program = view.machine().program();
    for (Address address = 0; address < view.layout().running(); ++address) {
        const lang::Variable& variable = program.variable(view.layout().cell_at(address).variable);
        if (view[address] == 0 || !(is_lock(variable.type) || variable.type == lang::Type::RwLock))
            continue;
        throw lang::SourceError(
            program.set_up->span,
            fmt::format("'main' ends with '{}' still locked, and no thread could unlock it",
                        variable.name),
            "to hold threads back, use a semaphore that starts at 0");
    }
}

}  // namespace

Machine::Machine(std::string code, Options options)
    : Machine(lang::compile(std::move(code), {options.optimise}), options) {}

Machine::Machine(lang::Program program, Options options)
    : program_(std::make_shared<const lang::Program>(std::move(program))),
      options_(options),
      layout_(*program_, options) {
    for (const ThreadId thread : threads()) {
        if (program_->thread(thread).handler) handlers_.add(thread);
        if (program_->thread(thread).is_daemon) daemons_.add(thread);
        if (program_->thread(thread).priority)
            has_priorities_ = options.one_core || options.cooperative;
    }
    restricts_scheduling_ = options.cooperative || has_priorities_ || !handlers_.empty() ||
                            (options.one_core && program_->uses(OpCode::DisableInterrupts)) ||
                            chooses_inside_atomic(*program_);
    set_up();
}

void Machine::set_up() {
    State state(layout_.size_with_extras());
    for (std::size_t i = 0; i < program_->variables.size(); ++i) {
        const lang::Variable& variable = program_->variables[i];
        if (has(variable.type, lang::TypeTrait::Sized)) continue;
        for (std::uint32_t element = 0; element < variable.length(); ++element) {
            state[layout_.address({id_at<VariableId>(i), element})] = variable.initial[element];
        }
    }
    for (const ThreadId thread : threads()) {
        const lang::Routine& code = program_->thread(thread).code;
        state[layout_.thread(thread).base] =
            static_cast<Word>(handlers_.contains(thread) ? code.end() : code.entry);
    }
    if (program_->set_up) {
        set_up_fault_ = run_alone(state, layout_.set_up_thread(), nullptr).fault;
        if (!set_up_fault_) refuse_held_locks(View(*this, state));
    }
    state.resize(layout_.size());
    start_ = std::move(state);
}

Fault Machine::initial_fault() const {
    if (set_up_fault_) return set_up_fault_;
    StepResult result;
    check_invariants(start_, result);
    if (!result.fault && is_finished(start_)) run_final(start_, result);
    return result.fault;
}

StepResult Machine::step(std::span<Word> state, Move move, EventLog* log) const {
    Stepper stepper(*this, state, move.thread, log);
    const lang::Op& op = stepper.current();
    switch (move.kind) {
        case MoveKind::Run:
            stepper.run(move.choice);
            scheduling::after_run(stepper, op);
            break;
        case MoveKind::Stay: stepper.note_rest(); return stepper.result();
        case MoveKind::TimeOut:
            meaning_of(op.code).time_out(stepper, *stepper.target(move.thread));
            break;
        case MoveKind::SpuriousWake: condition::wake_waiter(stepper, move.thread); break;
        case MoveKind::Flush: memory::flush(stepper, move.choice); break;
        case MoveKind::Fire: interrupts::fire(stepper, static_cast<ThreadId>(move.choice)); break;
    }
    if (move.kind != MoveKind::Run) {
        interrupts::retire_finished_handlers(stepper);
        scheduling::free_idle_processor(stepper);
    }
    StepResult result = stepper.result();
    if (result.marks != 0 && program_->thread(move.thread).remembers_marks) {
        stepper.field_of(move.thread, Field::Flags) |=
            static_cast<Word>(result.marks << flag::kMarksShift);
    }
    if (result.fault || stepper.current().glued) return result;
    if (move.kind != MoveKind::Run || !is_private(op.code)) check_invariants(state, result, log);
    if (!result.fault && program_->final_block && is_finished(state)) run_final(state, result, log);
    return result;
}

bool Machine::is_finished(std::span<const Word> state) const {
    const View view(*this, state);
    for (const ThreadId thread : threads()) {
        if ((!view.finished(thread) && !daemons_.contains(thread)) ||
            memory::buffered(view, thread) > 0)
            return false;
    }
    return daemons_.empty() || choices(state).moves.empty();
}

bool Machine::has_outcome(std::span<const Word> state, const Fault& fault) const {
    if (set_up_fault_ || !is_finished(state)) return false;
    if (!fault || fault.thread) return !fault;
    StepResult invariants;
    check_invariants(state, invariants);
    return !invariants.fault;
}

Outcome Machine::outcome(std::span<const Word> state) const {
    Outcome values;
    for (std::size_t i = 0; i < program_->variables.size(); ++i) {
        const lang::Variable& variable = program_->variables[i];
        if (!variable.in_outcome()) continue;
        const auto cells =
            state.subspan(layout_.variable(id_at<VariableId>(i)).base, variable.length());
        values.insert(values.end(), cells.begin(), cells.end());
    }
    return values;
}

std::optional<Race> Machine::find_race(std::span<const Word> state) const {
    const View view(*this, state);
    const auto accesses = [&](ThreadId thread) -> std::optional<Address> {
        const OpCode code = view.op(thread).code;
        if ((code != OpCode::Load && code != OpCode::Store) || scheduling::denial(view, thread))
            return std::nullopt;
        return view.target(thread);
    };
    for (const ThreadId writer : threads()) {
        if (view.op(writer).code != OpCode::Store) continue;
        const std::optional<Address> address = accesses(writer);
        if (!address) continue;
        for (const ThreadId other : threads()) {
            if (other != writer && accesses(other) == address) return Race{writer, other, *address};
        }
    }
    return std::nullopt;
}

}  // namespace interleave::vm
