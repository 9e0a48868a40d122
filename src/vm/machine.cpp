#include "vm/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lang/compile.hpp"
#include "lang/program/value_text.hpp"
#include "lang/text/source_error.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/library/console.hpp"
#include "vm/memory/heap.hpp"
#include "vm/objects.hpp"
#include "vm/primitives/condition.hpp"
#include "vm/sampling/provision.hpp"
#include "vm/turns/scheduling.hpp"

#include "vm/facilities/word_list.hpp"
#include "vm/private_ops.hpp"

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
        const Cell cell = view.layout().cell_at(address);
        const lang::Variable& variable = program.variable(cell.variable);
        if (view[address] == 0 || address < view.layout().address(cell) ||
            !(is_lock(variable.type) || variable.type == lang::Type::RwLock))
            continue;
        throw lang::SourceError(
            program.set_up->span,
            fmt::format("'main' ends with '{}' still locked, and no thread could unlock it",
                        variable.name),
            "to hold threads back, use a semaphore that starts at 0");
    }
}

}  // namespace

std::optional<Output> output_of(const lang::Program& program, const Outcome& outcome) {
    std::size_t at = 0;
    for (const lang::Variable& variable : program.variables)
        at += variable.in_outcome() ? variable.length() : 0;
    if (at == outcome.size()) return std::nullopt;
    Output output{static_cast<int>(outcome[at]), {}};
    while (++at < outcome.size()) output.text += static_cast<char>(outcome[at]);
    return output;
}

Machine::Machine(std::string code, Options options, const lang::Environment& environment)
    : Machine(
          lang::compile(std::move(code), {options.optimise, options.reuses_blocks}, environment),
          options) {}

Machine::Machine(lang::Program program, Options options)
    : program_(std::make_shared<const lang::Program>(provisioned(std::move(program), options))),
      options_(options),
      memory_(&rules_of(options.memory)),
      layout_(*program_, options) {
    for (const ThreadId thread : threads()) {
        for (const lang::Op& op : program_->thread(thread).code.ops)
            codes_used_.set(index_of(op.code));
        if (program_->thread(thread).handler) handlers_.add(thread);
        if (program_->thread(thread).is_daemon) daemons_.add(thread);
        if (program_->thread(thread).priority)
            has_priorities_ = options.one_core || options.cooperative;
    }
    restricts_scheduling_ = options.cooperative || has_priorities_ || !handlers_.empty() ||
                            (options.one_core && uses(OpCode::DisableInterrupts)) ||
                            chooses_inside_atomic(*program_);
    set_up();
}

void Machine::set_up() {
    State state = without_blocks(layout_.size_with_extras());
    heap::make_globals(*program_, state);
    Stepper start(*this, state, {}, nullptr);
    for (std::size_t i = 0; i < program_->variables.size(); ++i) {
        const lang::Variable& variable = program_->variables[i];
        const bool is_setting = is_object(variable.type) && start_offset(variable.type) == 0;
        if (is_setting && !program_->has_settings) continue;
        for (std::uint32_t element = 0; element < variable.length(); ++element) {
            const Address address = layout_.address({id_at<VariableId>(i), element});
            start.write(address - (is_setting ? 1 : 0), variable.initial[element]);
            for (const Word value : variable.contents) word_list::push(start, address + 1, value);
        }
    }
    for (const ThreadId thread : threads()) {
        const lang::Thread& declared = program_->thread(thread);
        const bool waits = handlers_.contains(thread) || declared.start != 0;
        start.field_of(thread, Field::Pc) = waits ? declared.code.end() : declared.code.entry;
        if (declared.start != 0) start.field_of(thread, Field::Flags) = flag::kVacant;
    }
    if (program_->set_up) {
        set_up_fault_ = run_alone(state, layout_.set_up_thread(), nullptr).fault;
        if (!set_up_fault_) refuse_held_locks(View(*this, state));
    }
    resize_fixed_part(state, layout_.size());
    start_ = std::move(state);
}

std::string Machine::name_at(Address address) const {
    if (const std::optional<Cell> cell = layout_.find_cell(address)) return name_of(*cell);
    return leaf_at(*program_, block_under(address), offset_in_block(address)).name;
}

lang::Scalar Machine::scalar_at(Address address) const {
    if (!is_located(address)) return program_->variable(layout_.cell_at(address).variable).scalar;
    const lang::DataType* type =
        leaf_at(*program_, block_under(address), offset_in_block(address)).type;
    return type != nullptr && type->is_scalar() && type->size() == size_at(address)
               ? type->scalar
               : lang::Scalar::Long;
}

Fault Machine::initial_fault() const {
    if (set_up_fault_) return set_up_fault_;
    StepResult result;
    check_invariants(start_, result);
    if (!result.fault && is_finished(start_)) run_final(start_, result);
    return result.fault;
}

StepResult Machine::step(State& state, Move move, EventLog* log) const {
    Stepper stepper(*this, state, move.thread, log);
    const lang::Op& op = stepper.current();
    switch (move.kind) {
        case MoveKind::Run:
        case MoveKind::Pick:
            stepper.run(move.choice);
            scheduling::after_run(stepper, op);
            break;
        case MoveKind::Stay: stepper.note_rest(); return stepper.result();
        case MoveKind::TimeOut:
            meaning_of(op.code).time_out(stepper, *stepper.target(move.thread));
            break;
        case MoveKind::SpuriousWake: condition::wake_waiter(stepper, move.thread); break;
        case MoveKind::Flush: memory_->make_move(stepper, move); break;
        case MoveKind::Fire: interrupts::fire(stepper, static_cast<ThreadId>(move.choice)); break;
    }
    if (!move.runs_op()) {
        interrupts::retire_finished_handlers(stepper);
        scheduling::free_idle_processor(stepper);
    }
    StepResult result = stepper.result();
    result.is_incidental = result.is_incidental || move.kind == MoveKind::SpuriousWake;
    if (result.fault || stepper.current().glued) return result;
    if (move.kind != MoveKind::Run || !is_private(op.code)) check_invariants(state, result, log);
    if (!result.fault && program_->final_block && is_finished(state)) run_final(state, result, log);
    return result;
}

std::size_t Machine::run_private_ops(State& state, ThreadId thread, std::size_t most,
                                     bool ints_only) const {
    Stepper stepper(*this, state, thread, nullptr);
    const lang::Op* const ops = stepper.code(thread).ops.data();
    Word* const frame = stepper.own_frame();
    const lang::Op* op = &stepper.current();
    std::size_t count = 0;
    for (; count < most && is_private(op->code) && op->code != OpCode::Repeat && !op->glued &&
           !(ints_only && op->a.scalar > lang::Scalar::Int);
         ++count) {
        if ((op->must_not_overflow &&
             overflows(op->operation, op->a.read(frame), op->b.read(frame), op->a.scalar)) ||
            measures_between_blocks(*op, frame))
            break;
        const auto [pc, cause, overflowed] = run_private(*op, frame);
        if (cause != Cause::None) break;
        // Registers are written before they are read, so they are cleared only at the end.
        const lang::Op* next = ops + pc;
        if (next->live_locals < op->live_locals)
            std::fill(frame + next->live_locals, frame + op->live_locals, 0);
        op = next;
    }
    if (count > 0) stepper.go_to(thread, static_cast<lang::Pc>(op - ops));
    return count;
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
    const View view(*this, state);
    Outcome values;
    for (std::size_t i = 0; i < program_->variables.size(); ++i) {
        const lang::Variable& variable = program_->variables[i];
        for (std::uint32_t element = 0; element < variable.length() && variable.in_outcome();
             ++element)
            values.push_back(in_outcome(view[layout_.address({id_at<VariableId>(i), element})],
                                        variable.scalar));
    }
    if (!options_.keeps_output) return values;
    values.push_back(layout_.exit_code() < layout_.shared_size() ? view[layout_.exit_code()] : 0);
    for (const char byte : console::kept_output(view))
        values.push_back(static_cast<unsigned char>(byte));
    return values;
}

}  // namespace interleave::vm
