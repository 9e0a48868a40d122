#include "lang/lower/routines.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/calls.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/flow.hpp"
#include "lang/lower/jumps.hpp"
#include "lang/lower/link.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/statements.hpp"

namespace interleave::lang::lower {
namespace {

void lower_outermost(Draft& draft, const Function& function, std::span<const Operand> arguments,
                     OpCode ending) {
    draft.unit.called.insert(&function);
    draft.expanding.push_back(&function);
    draft.function.result_type = function.type->inner;
    draft.function.monitor = function.monitor;
    draft.function.ending = ending;
    draft.function.declared = &function;
    bind_parameters(draft, function, arguments);
    lower_contents(draft, *function.body);
    draft.out.begin_statement(function.body->close);
    emit_last(draft, ending, function.body->close).a = unset_result(draft, function);
}

void check_hansen_signals(const Draft& draft, const Routine& routine) {
    const auto is_return_value = [&](const Op& op) {
        return op.code == OpCode::Compute && op.result.kind == Operand::Kind::Register;
    };
    for (const Op& op : routine.ops) {
        if (op.code != OpCode::ConditionSignal ||
            draft.program.variable(op.target.variable).discipline != Discipline::Hansen) {
            continue;
        }
        const Op* after = &routine.ops[op.next];
        while (is_return_value(*after) || after->code == OpCode::LeaveSection) {
            if (&routine.ops[after->next] <= after) break;
            after = &routine.ops[after->next];
        }
        if (after->code == OpCode::MonitorLeave) continue;
        throw SourceError(op.span, "in a Hansen monitor, signal must be the last thing a call does",
                          "move it to the end, or use a hoare or mesa monitor");
    }
}

Routine finish(Draft& draft, Span span) {
    draft.out.place(draft.end);
    if (draft.marks_progress) {
        for (Op& op : draft.out.ops()) {
            if (op.code == OpCode::Repeat) op.progress = false;
        }
    }
    Routine routine = draft.out.finish(span);
    link(routine);
    check_hansen_signals(draft, routine);
    return routine;
}

/// Gives how many slots Spawn fills.
std::uint32_t start_function(Draft& draft, const Function& function) {
    const Span span = function.name_span;
    draft.out.begin_statement(span);
    std::vector<Operand> slots = receive_all(draft, function, function.span);
    const std::uint32_t parameters = std::min(draft.out.around.live_locals, 1U);
    // It is passed a pointer, whatever it takes.
    if (!slots.empty() && size_of(slots[0].scalar) < 8) {
        Operand whole = slots[0];
        whole.scalar = Scalar::Long;
        move(draft, slots[0], convert(draft, whole, slots[0].scalar, span), span);
        draft.out.around.used_registers = 0;
    }
    lower_outermost(draft, function, slots, OpCode::Finish);
    return parameters;
}

/// Gives how many slots Spawn fills.
std::uint32_t start_task(Draft& draft, const checked::Task& task) {
    draft.out.begin_statement(task.extent);
    draft.bound.locals[task.parameter] = receive(draft, task.parameter, task.extent);
    for (const Declaration* local : task.captured) {
        draft.bound.locals[local] = borrow(draft, *local);
        for (const checked::VariableLength& length : local->lengths)
            draft.bound.lengths[length.id] = receive(draft, nullptr, task.extent);
    }
    const std::uint32_t parameters = draft.out.around.live_locals;
    make_owned_blocks(draft, *task.body);
    draft.function.body_blocks = draft.blocks.size();
    lower_contents(draft, *task.body);
    emit_last(draft, OpCode::Finish, task.extent).a = Operand::constant(0);
    return parameters;
}

Routine lower_body(Draft& draft, const Stmt& body, Span span) {
    draft.out.begin_statement(span);
    draft.function.exit = draft.end;
    make_owned_blocks(draft, body);
    draft.function.body_blocks = draft.blocks.size();
    lower_contents(draft, body);
    close_blocks(draft, 0, body.close);
    return finish(draft, span);
}

}  // namespace

Routine lower_thread(Unit& unit, const checked::Thread& thread, Word index) {
    Draft draft{unit, Role::Thread, index};
    return lower_body(draft, *thread.body, thread.span);
}

Routine lower_final(Unit& unit, const Stmt& body, Span span) {
    Draft draft{unit, Role::Final};
    return lower_body(draft, body, span);
}

Routine lower_main(Unit& unit, const Function& main) {
    Draft draft{unit};
    const Span span = main.name_span;
    draft.out.begin_statement(span);
    std::vector<Operand> arguments;
    arguments.reserve(draft.unit.file.main_arguments.size());
    for (const Expr& value : draft.unit.file.main_arguments)
        arguments.push_back(pass(draft, main, arguments.size(), lower_value(draft, value), span));
    // Passed for a real call, they would have no slots to be assigned in.
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (arguments[i].is_constant() && !main.parameters[i]->is_addressed)
            arguments[i] = declare_with(draft, *main.parameters[i], arguments[i], span);
    }
    for (Op& op : draft.out.ops()) op.only_prepares = true;
    lower_outermost(draft, main, arguments, OpCode::Exit);
    Routine routine = finish(draft, main.span);
    if (draft.is_users_c()) mark_winding_down(routine);
    mark_held_permits(draft.program, routine, OpCode::SemaphoreWait);
    return routine;
}

Routine lower_start(Unit& unit, const ThreadStart& start) {
    Draft draft{unit};
    const std::uint32_t parameters = start.function != nullptr
                                         ? start_function(draft, *start.function)
                                         : start_task(draft, *start.task);
    Routine routine =
        finish(draft, start.function != nullptr ? start.function->span : start.task->extent);
    routine.parameters = parameters;
    mark_held_permits(draft.program, routine, OpCode::SemaphoreSignal);
    return routine;
}

Routine lower_set_up(Unit& unit, std::span<const Stmt> statements) {
    Draft draft{unit, Role::SetUp};
    for (const Stmt& statement : statements) lower_scoped(draft, statement);
    const auto* last = statements.back().node.as<checked::Evaluate>();
    const auto* call = last != nullptr ? last->expr.node.as<checked::FunctionCall>() : nullptr;
    return finish(draft, call != nullptr && !call->function->in_library ? call->function->span
                                                                        : statements.back().span);
}

Routine lower_property(Unit& unit, const checked::Property& property) {
    Draft draft{unit, Role::Property};
    draft.out.begin_statement(property.span);
    const Operand holds = lower_value(draft, property.condition);
    emit(draft, OpCode::Check, property.span).a = holds;
    return finish(draft, property.span);
}

void lower_uncalled(Unit& unit, const Function& function) {
    Draft draft{unit, Role::Uncalled, 0};
    const Span span = function.name_span;
    draft.out.begin_statement(span);
    const DataType& type = *function.type->inner;
    const Operand result = type.is_scalar() ? draft.out.new_register(type.scalar, span) : Operand{};
    invoke(draft, function, receive_all(draft, function, span), result, span);
    (void)finish(draft, function.span);
}

}  // namespace interleave::lang::lower
