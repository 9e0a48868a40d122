// Calls that are micro-ops of their own.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "lang/lower/lowering.hpp"
#include "lang/program/services.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

void Lowering::lower_assert(const Expr& call) {
    const Surroundings outside = out_.around;
    const Pc begin = out_.here();
    // In C it is a test like any other, which other threads can interrupt.
    const bool opens_step = !outside.glued && !in_final_ && !in_property_ && !in_library() &&
                            context_.program.dialect == Dialect::Level;
    if (opens_step) {
        emit(OpCode::AssertBegin, call.span);
        out_.around.glued = true;
        step_start_ = out_.here();
    }
    const Operand holds = lower_value(call.operands.front());
    const bool ends_all = in_library() && holds.is_constant() && holds.value == 0;
    (ends_all ? emit_last(OpCode::Check, call.span) : emit(OpCode::Check, call.span)).a = holds;
    out_.around = outside;
    if (!opens_step) return;
    std::vector<Op>& ops = out_.ops();
    for (Pc pc = begin; pc < ops.size(); ++pc) {
        if (ops[pc].drains || ops[pc].code == OpCode::Store) ops[begin].drains = true;
    }
}

Operand Lowering::lower_condition_wait(const Expr& call, bool value_needed) {
    const Place condition = place_of(lower_target(call, 0));
    const std::optional<VariableId> monitor = variable(condition.variable).monitor;
    const Place guard = monitor ? Place{*monitor, 0, {}} : place_of(lower_target(call, 1));
    const Operand priority =
        monitor && call.operands.size() > 1 ? lower_operand(call, 1) : Operand{};
    // How often the mutex was held; below zero if the time ran out.
    Operand depth;
    if (variable(guard.variable).type == Type::RecursiveMutex || in_library())
        depth = out_.new_register(Scalar::Int, call.span);
    Op& wait = emit_on(call.builtin, condition, call.span);
    wait.guard = guard;
    wait.a = priority;
    wait.result = depth;
    const bool gives_code = value_needed && in_library() && call.builtin == OpCode::ConditionWait;
    if (gives_code) wait.extent = index_of(Variant::GivesCode);
    // Under the other disciplines, the signaller hands the monitor over.
    if (variable(condition.variable).discipline == Discipline::Mesa)
        emit_on(OpCode::Relock, guard, call.span).a = depth;
    if (gives_code) {
        out_.ops().back().extent = index_of(Variant::GivesCode);
        return out_.ops().back().result = depth;
    }
    if (call.builtin == OpCode::ConditionWait) return Operand::constant(0);
    return compute(Operator::Greater, depth, Operand::constant(0), out_.around.used_registers,
                   call.span);
}

/// `signal(s, n)`
void Lowering::lower_signals(const Expr& call) {
    const Place semaphore = place_of(lower_target(call, 0));
    const Operand left = copy_to_register(lower_value(call.operands[1]), call.span);
    const Label test = out_.new_label();
    const Label again = out_.new_label();
    const Label done = out_.new_label();
    out_.place(test);
    branch(Operator::Greater, left, Operand::constant(0), call.span, again, done);
    out_.place(again);
    emit_on(call.builtin, semaphore, call.span);
    move(left,
         compute(Operator::Subtract, left, Operand::constant(1), out_.around.used_registers,
                 call.span),
         call.span);
    out_.jump(test);
    out_.place(done);
}

Operand Lowering::lower_object_operation(const Expr& call, bool value_needed) {
    const std::uint32_t free_from = out_.around.used_registers;
    const Target object = lower_target(call, 0);
    const Place target = place_of(object);
    Operand a = call.operands.size() > 1 ? lower_operand(call, 1) : Operand{};
    Operand b = call.operands.size() > 2 ? lower_operand(call, 2) : Operand{};
    if (is_atomic_update(call.builtin) && a.present() &&
        (call.builtin != OpCode::FetchAdd || object.type->scalar > Scalar::Int)) {
        a = convert(a, object.type->scalar, call.span);
        if (b.present()) b = convert(b, object.type->scalar, call.span);
    }
    out_.around.used_registers = free_from;
    OpCode code = call.builtin;
    Operand result;
    const bool gives_code =
        value_needed && in_library() && (code == OpCode::ReadLock || code == OpCode::WriteLock);
    if (row_of(code).result != Type::Void || gives_code ||
        (value_needed &&
         (code == OpCode::Lock || code == OpCode::Unlock || code == OpCode::BarrierWait)))
        result = out_.new_register(call.type->scalar, call.span);

    if (has(code, Trait::Begins)) {
        emit_on(code, target, call.span);
        code = row_of(code).ended_by;
    }
    Op& op = emit_on(code, target, call.span);
    op.a = a;
    op.b = b;
    op.result = result;
    if (code == OpCode::FetchAdd) op.operation = Operator::Add;
    if (gives_code) op.extent = index_of(Variant::GivesCode);
    if (has(code, Trait::Tries)) op.extent = call.extent;
    if (const auto monitor = variable(target.variable).monitor) op.guard.variable = *monitor;
    Program& program = context_.program;
    program.has_settings =
        program.has_settings || code == OpCode::Initialise || code == OpCode::Destroy;
    return result.present() ? result : Operand::constant(0);
}

SiteId Lowering::heap_site(Operand size, Span span) {
    const DataType* type = purpose_.type;
    std::string name(purpose_.name);
    if (name.empty() && type != nullptr && type->is(DataType::Kind::Record))
        name = type->alias.empty() ? type->record->tag : type->alias;
    if (name.empty()) name = "block";
    Program& program = context_.program;
    const bool is_array = type == nullptr || !size.is_constant() || size.value != type->size();
    // To be handed out again, blocks of one type must be of one site.
    const std::string kind = type == nullptr ? "" : type->text();
    const auto [known, is_new] = context_.heap_sites.try_emplace(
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

void Lowering::allow_start(const ThreadStart& start) {
    const auto is_same = [&](const ThreadStart& other) { return other.pointer == start.pointer; };
    if (!is_trial_ && std::ranges::none_of(context_.starts, is_same))
        context_.starts.push_back(start);
}

Operand Lowering::lower_task(const Expr& task) {
    const Operand thread = out_.new_register(Scalar::UnsignedLong, task.span);
    std::vector<Operand> arguments{lower_value(task.operands[0])};
    for (const ast::Declaration* local : task.block->captured) {
        arguments.push_back(locals_.at(local));
        for (const ast::VariableLength& length : local->lengths)
            arguments.push_back(lengths_.at(length.id));
    }
    allow_start({task.value, nullptr, &task});
    Op& reserve = emit(OpCode::ReserveThread, task.span);
    reserve.a = Operand::constant(task.value, Scalar::Pointer);
    reserve.result = thread;
    Op& spawn = emit(OpCode::Spawn, task.span);
    spawn.a = thread;
    spawn.extent = task.extent;
    spawn.arguments = std::move(arguments);
    return thread;
}

Operand Lowering::lower_machine_operation(const Expr& call, bool value_needed) {
    const std::uint32_t free_from = out_.around.used_registers;
    const OpCode code = call.builtin;
    std::vector<Operand> values;
    for (std::size_t i = 0; i < call.operands.size(); ++i) {
        if (call.operands[i].kind != ExprKind::Rest) {
            values.push_back(lower_operand(call, i));
        } else {
            values.insert(values.end(), function_.rest.begin(), function_.rest.end());
        }
    }
    if (code == OpCode::ReserveThread) refuse_bodiless(values[0], call.span);
    out_.around.used_registers = free_from;
    const bool gives_value =
        row_of(code).result != Type::Void || code == OpCode::Service || code == OpCode::Math;
    const Operand result = gives_value && (value_needed || code == OpCode::Math)
                               ? out_.new_register(call.type->scalar, call.span)
                               : Operand{};
    const bool is_last = code == OpCode::Finish || code == OpCode::Exit || code == OpCode::Refuse ||
                         code == OpCode::Undefined;
    Op& op = is_last ? emit_last(code, call.span) : emit(code, call.span);
    op.result = result;
    op.extent = code == OpCode::Malloc ? static_cast<std::uint32_t>(heap_site(values[0], op.span))
                                       : call.extent;
    if (code == OpCode::Malloc && values[1].value == 0 && context_.program.dialect == Dialect::C) {
        const std::string& name = context_.program.sites[op.extent].name;
        values[1].value = context_.program.add_origin({Origin::Kind::Heap, name, op.span});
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
    for (OpenLoop& loop : loops_) loop.has_way_out = loop.has_way_out || code == OpCode::Finish;
    for (const ast::Function* function : context_.file.addressed_functions) {
        const std::vector<const DataType*>& taken = function->type->parameters;
        if (code == OpCode::ReserveThread && function->body && !function->in_library &&
            (op.a.is_constant() ? op.a.value == function->address : taken.size() <= 1) &&
            !function->type->inner->is(DataType::Kind::Record) && !function->packs_arguments &&
            std::ranges::all_of(taken, [](const DataType* type) { return type->is_scalar(); }))
            allow_start({function->address, function, nullptr});
    }
    return result.present() ? result : Operand::constant(0, call.type->scalar);
}

/// What the library has to tell the user: a warning, or an assumption.
void Lowering::lower_note(const Expr& call) {
    Program& program = context_.program;
    const std::string& text = program.refusals[call.extent];
    const Span span = out_.around.library_call.value_or(call.span);
    if (is_trial_ || !context_.notes.insert(text).second) return;
    if (call.value != 0) return program.assume(span, text);
    program.warnings.push_back({span, text});
}

Operand Lowering::lower_builtin(const Expr& call, bool value_needed) {
    const OpCode code = call.builtin;
    if (code == OpCode::Check) {
        lower_assert(call);
    } else if (waits_on_condition(code)) {
        return lower_condition_wait(call, value_needed);
    } else if (code == OpCode::EnterCritical) {
        enter_section(OpCode::EnterCritical, "", call.span);
        close_blocks(blocks_.size() - 1, call.span);
    } else if (code == OpCode::Wakeup) {
        const Expr& sleeper = call.operands[0];
        const Operand index =
            sleeper.operands.empty() ? Operand{} : lower_value(sleeper.operands[0]);
        Op& op = emit(OpCode::Wakeup, call.span);
        op.a = Operand::constant(sleeper.value);
        op.target.index = index;
        op.extent = sleeper.extent;
    } else if (code == OpCode::Work) {
        lower_note(call);
    } else if (has(code, Trait::WakesOne) && call.operands.size() == 2) {
        lower_signals(call);
    } else if (has_target(code)) {
        return lower_object_operation(call, value_needed);
    } else {
        return lower_machine_operation(call, value_needed);
    }
    return Operand::constant(0);
}

}  // namespace interleave::lang
