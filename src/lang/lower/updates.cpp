// Assignments, and the atomic operations of C.

#include <algorithm>
#include <cstdint>
#include <optional>

#include "lang/lower/lowering.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using ast::Gives;

Operand Lowering::update_atomically(const Target& target, Operator operation, Operand value,
                                    bool gives_new) {
    const Scalar cell = target.type->scalar;
    // The update itself cannot fail.
    if ((operation == Operator::Divide || operation == Operator::Remainder) &&
        is_integer(value.scalar))
        compute(operation, value, value, out_.around.used_registers, target.span);
    const Operand old = out_.new_register(cell, target.span);
    Op& op = emit_on(OpCode::FetchAdd, place_of(target), target.span);
    op.operation = operation;
    op.a = value;
    op.result = old;
    op.order = Order::SequentiallyConsistent;
    if (!gives_new) return old;
    const Operand wide = convert(old, std::max(value.scalar, Scalar::Int), target.span);
    return convert(compute(operation, wide, value, out_.around.used_registers, target.span), cell,
                   target.span);
}

Operand Lowering::lower_update(const Expr& expr, const Target& target, bool value_needed) {
    const bool wants_old = value_needed && expr.kind == ExprKind::Postfix;
    const bool moves_pointer = expr.operands.size() > 2;
    const std::uint32_t free_from = out_.around.used_registers;
    if (target.order != Order::Plain && target.kind >= Target::Kind::Shared && !retry_) {
        Operand amount = lower_operand(expr, 1);
        if (moves_pointer)
            amount = compute(Operator::Multiply, amount, lower_value(expr.operands[2]), free_from,
                             expr.span);
        Target updated = target;
        updated.span = expr.span;
        return update_atomically(updated, expr.operation, amount, value_needed && !wants_old);
    }
    Operand old = load(target);
    if (old.kind == Operand::Kind::Local && (wants_old || assigns_after(expr, 0)))
        old = copy_to_register(old, expr.span);
    Operand value = lower_value(expr.operands[1]);
    if (moves_pointer) {
        if (expr.operation == Operator::Subtract) {
            value =
                value.is_constant()
                    ? Operand::constant(*apply(Operator::Negate, value.value, 0, Scalar::Long),
                                        Scalar::Long)
                    : compute(Operator::Negate, value, {}, out_.around.used_registers, expr.span);
        }
        value = advance(old, value, lower_value(expr.operands[2]), 0, expr.span);
    } else {
        const Operand wide =
            expr.scalar == Scalar::Int ? old : convert(old, expr.scalar, expr.span);
        value = calculate(expr.operation, wide, value,
                          wants_old ? out_.around.used_registers : free_from, expr.span);
    }
    value = convert(value, target.type->scalar, expr.span);
    store(target, value, expr.span);
    if (wants_old) return old;
    return target.kind == Target::Kind::Slot ? target.local : value;
}

Operand Lowering::lower_assignment(const Expr& expr, bool value_needed) {
    const Target target = lower_target(expr, 0);
    if (expr.operation != Operator::None) return lower_update(expr, target, value_needed);
    Operand value = lower_value_for(expr.operands[1], {target.type, expr.operands[0].name.text});
    if (target.type->is(DataType::Kind::Record)) {
        const Expr& source = expr.operands[1];
        Target from = target_at(value, 0, target.type, source.span);
        if (from.name.empty() && !in_library() && source.kind == ExprKind::Indirect)
            from.name = single_line(context_.program.source.text(source.span));
        copy(target, &from, expr.span);
        return value_needed ? address_of(target) : Operand{};
    }
    value = convert(value, target.type->scalar, expr.span);
    store(target, value, expr.span);
    return target.kind == Target::Kind::Slot ? target.local : value;
}

Operand Lowering::lower_atomic_call(const Expr& call) {
    if (call.builtin == OpCode::Fence) {
        if (call.order == Order::Relaxed) return {};
        Op& fence = emit(OpCode::Fence, call.span);
        fence.order = call.order;
        fence.drains = call.order == Order::SequentiallyConsistent;
        return {};
    }
    Target target = lower_target(call, 0);
    target.order = call.order;
    target.span = call.span;
    const Scalar cell = target.type->scalar;
    if (call.builtin == OpCode::Load) return load(target);
    const bool updates_expected = call.gives == Gives::SuccessOrUpdatesExpected;
    const std::optional<Target> expected =
        updates_expected ? std::optional(lower_target(call, 1)) : std::nullopt;
    Operand a = call.operands.size() > 1 && !expected ? lower_operand(call, 1) : Operand{};
    const Operand b = call.operands.size() > 2 ? lower_operand(call, 2) : Operand{};
    if (call.builtin == OpCode::FetchAdd)
        return update_atomically(target, call.operation, a, call.gives == Gives::New);
    if (call.builtin == OpCode::Store) {
        store(target, a, call.span);
        return {};
    }
    if (expected) a = convert(load(*expected), cell, call.span);
    const Operand old = out_.new_register(cell, call.span);
    Op& op = emit_on(call.builtin, place_of(target), call.span);
    op.a = a;
    op.b = b;
    op.result = old;
    op.order = Order::SequentiallyConsistent;
    if (call.gives == Gives::Old) return convert(old, call.type->scalar, call.span);
    const Operand swapped = compute(Operator::Equal, old, a, out_.around.used_registers, call.span);
    if (!expected) return swapped;
    const Label failed = out_.new_label();
    const Label done = out_.new_label();
    branch(Operator::None, swapped, {}, call.span, done, failed);
    out_.place(failed);
    store(*expected, old, call.span);
    out_.place(done);
    return swapped;
}

}  // namespace interleave::lang
