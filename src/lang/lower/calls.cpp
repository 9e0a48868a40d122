#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lang/lower/lowering.hpp"

namespace interleave::lang {

using ast::Expr;

Operand Lowering::lower_call(const Expr& call) {
    const ast::Function& function = *call.function;
    context_.called.insert(&function);
    Operand result;
    if (function.result != Type::Void)
        result = out_.new_register(function.result == Type::Bool, call.span);
    const Surroundings outside = out_.around;

    // Bound only once all are evaluated, as an argument may call this same function.
    std::vector<Operand> arguments;
    for (std::size_t i = 0; i < call.operands.size(); ++i) {
        const Operand value = lower_value(call.operands[i]);
        if (function.body)
            arguments.push_back(declare_with(function.parameters[i], value, call.operands[i].span));
        out_.around.used_registers = outside.used_registers;
    }
    for (std::size_t i = 0; i < arguments.size(); ++i)
        locals_[&function.parameters[i]] = arguments[i];

    const bool enters = function.monitor && function.monitor != function_.monitor;
    if (enters) emit_on(OpCode::MonitorEnter, {*function.monitor, {}}, call.span);
    if (function.body) {
        const OpenFunction caller = std::exchange(
            function_, {out_.new_label(), result, blocks_.size(), loops_.size(), function.monitor});
        out_.begin_call(function.name.text, call.span, function.span);
        lower_statement(*function.body);
        out_.around = outside;
        // Reached only by running off the end of a function that should return a value.
        if (result.present()) move(result, Operand::constant(0), call.span);
        out_.place(function_.exit);
        function_ = caller;
    } else {
        emit(OpCode::Work, call.span).result = result;
    }
    if (enters) emit_on(OpCode::MonitorLeave, {*function.monitor, {}}, call.span);
    return result;
}

void Lowering::lower_assert(const Expr& call) {
    const Surroundings outside = out_.around;
    const Pc begin = out_.here();
    const bool opens_step = !outside.glued && !in_final_ && !in_property_;
    if (opens_step) {
        emit(OpCode::AssertBegin, call.span);
        out_.around.glued = true;
    }
    const Operand holds = lower_value(call.operands.front());
    emit(OpCode::Check, call.span).a = holds;
    out_.around = outside;
    if (!opens_step) return;
    std::vector<Op>& ops = out_.ops();
    for (Pc pc = begin; pc < ops.size(); ++pc) {
        if (ops[pc].drains || ops[pc].code == OpCode::Store) ops[begin].drains = true;
    }
}

void Lowering::lower_condition_wait(const Expr& call) {
    const Target condition = lower_target(call, 0);
    const Variable& declared = variable(condition.expr.variable);
    Place guard;
    Operand priority;
    Operand depth;
    if (declared.monitor) {
        guard.variable = *declared.monitor;
        if (call.operands.size() > 1) priority = lower_operand(call, 1);
    } else {
        const Target mutex = lower_target(call, 1);
        guard = {mutex.expr.variable, mutex.index};
        if (mutex.expr.type == Type::RecursiveMutex) depth = out_.new_register(false, call.span);
    }
    Op& wait =
        emit_on(OpCode::ConditionWait, {condition.expr.variable, condition.index}, call.span);
    wait.guard = guard;
    wait.a = priority;
    wait.result = depth;
    // Under the other disciplines, the signaller hands the monitor over.
    if (declared.discipline == Discipline::Mesa)
        emit_on(OpCode::Relock, guard, call.span).a = depth;
}

Operand Lowering::lower_object_operation(const Expr& call) {
    const std::uint32_t free_from = out_.around.used_registers;
    const Target object = lower_target(call, 0);
    const Place target{object.expr.variable, object.index};
    Operand a = call.operands.size() > 1 ? lower_operand(call, 1) : Operand{};
    Operand b = call.operands.size() > 2 ? lower_operand(call, 2) : Operand{};
    if (call.builtin == OpCode::Exchange || call.builtin == OpCode::CompareAndSwap) {
        a = convert(a, object.expr.type, call.span);
        if (b.present()) b = convert(b, object.expr.type, call.span);
    }
    out_.around.used_registers = free_from;
    Operand result;
    if (call.type != Type::Void) result = out_.new_register(call.type == Type::Bool, call.span);

    OpCode code = call.builtin;
    if (has(code, Trait::Begins)) {
        emit_on(code, target, call.span);
        code = id_at<OpCode>(index_of(code) + 1);
    }
    Op& op = emit_on(code, target, call.span);
    op.a = a;
    op.b = b;
    op.result = result;
    if (const auto monitor = variable(target.variable).monitor) op.guard.variable = *monitor;
    return result;
}

Operand Lowering::lower_builtin(const Expr& call) {
    if (call.builtin == OpCode::Check) {
        lower_assert(call);
    } else if (call.builtin == OpCode::ConditionWait) {
        lower_condition_wait(call);
    } else if (call.builtin == OpCode::EnterCritical) {
        enter_section(OpCode::EnterCritical, "", call.span);
        close_block(call.span);
    } else if (call.builtin == OpCode::Wakeup) {
        const Target sleeper = lower_target(call, 0);
        Op& op = emit(OpCode::Wakeup, call.span);
        op.a = Operand::constant(sleeper.expr.value);
        op.target.index = sleeper.index;
        op.extent = sleeper.expr.extent;
    } else if (has_target(call.builtin)) {
        return lower_object_operation(call);
    } else {
        emit(call.builtin, call.span);
    }
    return {};
}

}  // namespace interleave::lang
