#include "lang/lower/builtins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/calls.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/jumps.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/operands.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/places.hpp"
#include "lang/lower/statements.hpp"
#include "lang/program/services.hpp"

namespace interleave::lang::lower {
namespace {

void lower_assert(Draft& draft, const Expr& condition, Span span) {
    const Surroundings outside = draft.out.around;
    const Pc begin = draft.out.here();
    // In C it is a test like any other, which other threads can interrupt.
    const bool opens_step = !outside.glued && draft.role != Role::Final &&
                            draft.role != Role::Property && !draft.in_library() &&
                            draft.program.dialect == Dialect::Level;
    if (opens_step) {
        emit(draft, OpCode::AssertBegin, span);
        draft.out.around.glued = true;
        draft.step_start = draft.out.here();
    }
    const Operand holds = lower_value(draft, condition);
    const bool ends_all = draft.in_library() && holds.is_constant() && holds.value == 0;
    (ends_all ? emit_last(draft, OpCode::Check, span) : emit(draft, OpCode::Check, span)).a = holds;
    draft.out.around = outside;
    if (!opens_step) return;
    std::vector<Op>& ops = draft.out.ops();
    for (Pc pc = begin; pc < ops.size(); ++pc) {
        if (ops[pc].drains || ops[pc].code == OpCode::Store) ops[begin].drains = true;
    }
}

Operand lower_condition_wait(Draft& draft, const Expr& expr, const checked::BuiltinCall& call,
                             bool value_needed) {
    const Span span = expr.span;
    const Place condition = place_of(draft, lower_target(draft, expr, call.arguments[0]));
    const std::optional<VariableId> monitor = draft.program.variable(condition.variable).monitor;
    const Place guard = monitor ? Place{*monitor, 0, {}}
                                : place_of(draft, lower_target(draft, expr, call.arguments[1]));
    const Operand priority = monitor ? lower_argument(draft, expr, call.arguments, 1) : Operand{};
    // How often the mutex was held; below zero if the time ran out.
    Operand depth;
    if (draft.program.variable(guard.variable).type == Type::RecursiveMutex || draft.in_library())
        depth = draft.out.new_register(Scalar::Int, span);
    Op& wait = emit_on(draft, call.code, condition, span);
    wait.guard = guard;
    wait.a = priority;
    wait.result = depth;
    const bool gives_code =
        value_needed && draft.in_library() && call.code == OpCode::ConditionWait;
    if (gives_code) wait.extent = index_of(Variant::GivesCode);
    // Under the other disciplines, the signaller hands the monitor over.
    if (draft.program.variable(condition.variable).discipline == Discipline::Mesa)
        emit_on(draft, OpCode::Relock, guard, span).a = depth;
    if (gives_code) {
        draft.out.ops().back().extent = index_of(Variant::GivesCode);
        return draft.out.ops().back().result = depth;
    }
    if (call.code == OpCode::ConditionWait) return Operand::constant(0);
    return compute(draft, Operator::Greater, depth, Operand::constant(0),
                   draft.out.around.used_registers, span);
}

/// `signal(s, n)`
void lower_signals(Draft& draft, const Expr& expr, const checked::BuiltinCall& call) {
    const Place semaphore = place_of(draft, lower_target(draft, expr, call.arguments[0]));
    const Operand left = copy_to_register(draft, lower_value(draft, call.arguments[1]), expr.span);
    const Label test = draft.out.new_label();
    const Label again = draft.out.new_label();
    const Label done = draft.out.new_label();
    draft.out.place(test);
    branch(draft, Operator::Greater, left, Operand::constant(0), expr.span, again, done);
    draft.out.place(again);
    emit_on(draft, call.code, semaphore, expr.span);
    move(draft, left,
         compute(draft, Operator::Subtract, left, Operand::constant(1),
                 draft.out.around.used_registers, expr.span),
         expr.span);
    draft.out.jump(test);
    draft.out.place(done);
}

Operand lower_object_operation(Draft& draft, const Expr& expr, const checked::BuiltinCall& call,
                               bool value_needed) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Target object = lower_target(draft, expr, call.arguments[0]);
    const Place target = place_of(draft, object);
    Operand a = lower_argument(draft, expr, call.arguments, 1);
    Operand b = lower_argument(draft, expr, call.arguments, 2);
    if (is_atomic_update(call.code) && a.present() &&
        (call.code != OpCode::FetchAdd || object.type->scalar > Scalar::Int)) {
        a = convert(draft, a, object.type->scalar, expr.span);
        if (b.present()) b = convert(draft, b, object.type->scalar, expr.span);
    }
    draft.out.around.used_registers = free_from;
    OpCode code = call.code;
    Operand result;
    const bool gives_code = value_needed && draft.in_library() &&
                            (code == OpCode::ReadLock || code == OpCode::WriteLock);
    if (row_of(code).result != Type::Void || gives_code ||
        (value_needed &&
         (code == OpCode::Lock || code == OpCode::Unlock || code == OpCode::BarrierWait)))
        result = draft.out.new_register(expr.type->scalar, expr.span);

    if (has(code, Trait::Begins)) {
        emit_on(draft, code, target, expr.span);
        code = row_of(code).ended_by;
    }
    Op& op = emit_on(draft, code, target, expr.span);
    op.a = a;
    op.b = b;
    op.result = result;
    if (code == OpCode::FetchAdd) op.operation = Operator::Add;
    if (gives_code) op.extent = index_of(Variant::GivesCode);
    if (has(code, Trait::Tries)) op.extent = call.extent;
    if (const auto monitor = draft.program.variable(target.variable).monitor)
        op.guard.variable = *monitor;
    Program& program = draft.program;
    program.has_settings =
        program.has_settings || code == OpCode::Initialise || code == OpCode::Destroy;
    return result.present() ? result : Operand::constant(0);
}

SiteId heap_site(Draft& draft, Operand size, Span span) {
    const DataType* type = draft.purpose.type;
    std::string name(draft.purpose.name);
    if (name.empty() && type != nullptr && type->is(Kind::Record))
        name = type->alias.empty() ? type->record->tag : type->alias;
    if (name.empty()) name = "block";
    Program& program = draft.program;
    const bool is_array = type == nullptr || !size.is_constant() || size.value != type->size();
    // To be handed out again, blocks of one type must be of one site.
    const std::string kind = type == nullptr ? "" : type->text();
    const auto [known, is_new] = draft.unit.heap_sites.try_emplace(
        program.reuses_blocks ? std::pair{0U, kind} : std::pair{span.begin, name + kind});
    if (!is_new) return known->second;
    if (std::ranges::any_of(program.sites, [&](const Site& other) {
            return other.kind == Site::Kind::Heap && other.name == name;
        }))
        name += fmt::format("@{}", program.line_of(span));
    Site site{Site::Kind::Heap, std::move(name), type, span};
    site.is_array = is_array;
    return known->second = program.add_site(std::move(site));
}

void allow_start(Draft& draft, const ThreadStart& start) {
    const auto is_same = [&](const ThreadStart& other) { return other.pointer == start.pointer; };
    if (draft.role != Role::Uncalled && std::ranges::none_of(draft.unit.starts, is_same))
        draft.unit.starts.push_back(start);
}

/// All the functions that a thread created with this pointer may run.
void allow_starts(Draft& draft, const Operand& pointer) {
    for (const Function* function : draft.unit.file.addressed_functions) {
        const std::vector<const DataType*>& taken = function->type->parameters;
        if (function->body && !function->in_library &&
            (pointer.is_constant() ? pointer.value == function->address : taken.size() <= 1) &&
            !function->type->inner->is(Kind::Record) && !function->packs_arguments &&
            std::ranges::all_of(taken, &DataType::is_scalar))
            allow_start(draft, {function->address, function, nullptr});
    }
}

Operand lower_machine_operation(Draft& draft, const Expr& expr, const checked::BuiltinCall& call,
                                bool value_needed) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    const OpCode code = call.code;
    std::vector<Operand> values;
    for (const Expr& argument : call.arguments) {
        if (!argument.node.is<checked::Rest>()) {
            values.push_back(lower_operand(draft, expr, argument));
        } else {
            values.insert(values.end(), draft.function.rest.begin(), draft.function.rest.end());
        }
    }
    if (code == OpCode::ReserveThread) refuse_bodiless(draft, values[0], expr.span);
    draft.out.around.used_registers = free_from;
    const bool gives_value =
        row_of(code).result != Type::Void || code == OpCode::Service || code == OpCode::Math;
    const Operand result = gives_value && (value_needed || code == OpCode::Math)
                               ? draft.out.new_register(expr.type->scalar, expr.span)
                               : Operand{};
    const bool is_last = code == OpCode::Finish || code == OpCode::Exit || code == OpCode::Refuse ||
                         code == OpCode::Undefined;
    Op& op = is_last ? emit_last(draft, code, expr.span) : emit(draft, code, expr.span);
    op.result = result;
    op.extent = code == OpCode::Malloc
                    ? static_cast<std::uint32_t>(heap_site(draft, values[0], op.span))
                    : call.extent;
    if (code == OpCode::Malloc && values[1].value == 0 && draft.program.dialect == Dialect::C) {
        const std::string& name = draft.program.sites[op.extent].name;
        values[1].value = draft.program.add_origin({Origin::Kind::Heap, name, op.span});
    } else if (code == OpCode::Malloc) {
        values[1].value = 0;
    }
    if (code == OpCode::Service) {
        op.arguments = std::move(values);
        const auto service = static_cast<Service>(call.extent);
        op.drains = service == Service::Format || service == Service::FormatList;
    } else if (!values.empty()) {
        op.a = values[0];
        if (values.size() > 1 && code == OpCode::Spawn) op.arguments = {values[1]};
        if (values.size() > 1 && code != OpCode::Spawn) op.b = values[1];
    }
    for (OpenLoop& loop : draft.loops)
        loop.has_way_out = loop.has_way_out || code == OpCode::Finish;
    if (code == OpCode::ReserveThread) allow_starts(draft, op.a);
    return result.present() ? result : Operand::constant(0, expr.type->scalar);
}

void lower_wakeup(Draft& draft, const checked::ThreadName& sleeper, Span span) {
    const Operand index = sleeper.index ? lower_value(draft, *sleeper.index) : Operand{};
    Op& op = emit(draft, OpCode::Wakeup, span);
    op.a = Operand::constant(static_cast<Word>(sleeper.first));
    op.target.index = index;
    op.extent = static_cast<std::uint32_t>(sleeper.count);
}

}  // namespace

Operand lower_task(Draft& draft, const checked::Task& task, Span span) {
    const Operand thread = draft.out.new_register(Scalar::UnsignedLong, span);
    std::vector<Operand> arguments{lower_value(draft, *task.argument)};
    for (const Declaration* local : task.captured) {
        arguments.push_back(draft.bound.locals.at(local));
        for (const checked::VariableLength& length : local->lengths)
            arguments.push_back(draft.bound.lengths.at(length.id));
    }
    allow_start(draft, {task.pointer, nullptr, &task});
    Op& reserve = emit(draft, OpCode::ReserveThread, span);
    reserve.a = Operand::constant(task.pointer, Scalar::Pointer);
    reserve.result = thread;
    Op& spawn = emit(draft, OpCode::Spawn, span);
    spawn.a = thread;
    spawn.extent = static_cast<std::uint32_t>(task.variant);
    spawn.arguments = std::move(arguments);
    return thread;
}

void lower_note(Draft& draft, const checked::Note& note, Span span) {
    Program& program = draft.program;
    const std::string& text = program.refusals[note.number];
    const Span use = draft.out.around.library_call.value_or(span);
    if (draft.role == Role::Uncalled || !draft.unit.notes.insert(text).second) return;
    if (note.is_assumption) return program.assume(use, text);
    program.warnings.push_back({use, text});
}

Operand lower_builtin(Draft& draft, const Expr& expr, const checked::BuiltinCall& call,
                      bool value_needed) {
    const OpCode code = call.code;
    if (code == OpCode::Check) {
        lower_assert(draft, call.arguments[0], expr.span);
    } else if (waits_on_condition(code)) {
        return lower_condition_wait(draft, expr, call, value_needed);
    } else if (code == OpCode::EnterCritical) {
        enter_section(draft, OpCode::EnterCritical, "", expr.span);
        close_blocks(draft, draft.blocks.size() - 1, expr.span);
    } else if (code == OpCode::Wakeup) {
        lower_wakeup(draft, std::get<checked::ThreadName>(call.arguments[0].node), expr.span);
    } else if (has(code, Trait::WakesOne) && call.arguments.size() == 2) {
        lower_signals(draft, expr, call);
    } else if (has_target(code)) {
        return lower_object_operation(draft, expr, call, value_needed);
    } else {
        return lower_machine_operation(draft, expr, call, value_needed);
    }
    return Operand::constant(0);
}

}  // namespace interleave::lang::lower
