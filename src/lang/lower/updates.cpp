#include "lang/lower/updates.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/operands.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/places.hpp"

namespace interleave::lang::lower {
namespace {

Operand update_atomically(Draft& draft, const Target& target, Operator operation, Operand value,
                          bool gives_new) {
    const Scalar cell = target.type->scalar;
    // The update itself cannot fail.
    if ((operation == Operator::Divide || operation == Operator::Remainder) &&
        is_integer(value.scalar))
        compute(draft, operation, value, value, draft.out.around.used_registers, target.span);
    const Operand old = draft.out.new_register(cell, target.span);
    Op& op = emit_on(draft, OpCode::FetchAdd, place_of(draft, target), target.span);
    op.operation = operation;
    op.a = value;
    op.result = old;
    op.order = Order::SequentiallyConsistent;
    if (!gives_new) return old;
    const Operand wide = convert(draft, old, std::max(value.scalar, Scalar::Int), target.span);
    return convert(
        draft, compute(draft, operation, wide, value, draft.out.around.used_registers, target.span),
        cell, target.span);
}

/// Gives the new value.
Operand assign_scalar(Draft& draft, const Target& target, Operand value, Span span) {
    value = convert(draft, value, target.type->scalar, span);
    store(draft, target, value, span);
    return target.kind == Target::Kind::Slot ? target.local : value;
}

}  // namespace

Operand lower_assignment(Draft& draft, const Expr& expr, const checked::Assign& assign,
                         bool value_needed) {
    const Target target = lower_target(draft, expr, *assign.target);
    const Expr& source = *assign.value;
    const Operand value = lower_value_for(draft, source, {target.type, assign.target->name});
    if (!target.type->is(Kind::Record)) return assign_scalar(draft, target, value, expr.span);
    Target from = target_at(draft, value, 0, target.type, source.span);
    if (from.name.empty() && !draft.in_library() && source.node.is<checked::Indirect>())
        from.name = single_line(draft.program.source.text(source.span));
    copy(draft, target, &from, expr.span);
    return value_needed ? address_of(draft, target) : Operand{};
}

Operand lower_update(Draft& draft, const Expr& expr, const checked::Update& update,
                     bool value_needed) {
    const Span span = expr.span;
    Target target = lower_target(draft, expr, *update.target);
    const bool wants_old = value_needed && update.gives_old;
    const std::uint32_t free_from = draft.out.around.used_registers;
    const bool is_in_frame =
        target.kind == Target::Kind::Slot || target.kind == Target::Kind::Element;
    if (target.order != Order::Plain && !is_in_frame && !draft.transaction) {
        Operand amount = lower_value(draft, *update.value);
        if (update.stride)
            amount = compute(draft, Operator::Multiply, amount, lower_value(draft, *update.stride),
                             free_from, span);
        target.span = span;
        return update_atomically(draft, target, update.operation, amount,
                                 value_needed && !wants_old);
    }
    Operand old = load(draft, target);
    if (old.kind == Operand::Kind::Local && (wants_old || assigns_after(expr, *update.target)))
        old = copy_to_register(draft, old, span);
    Operand value = lower_value(draft, *update.value);
    if (update.stride) {
        if (update.operation == Operator::Subtract) {
            value = value.is_constant()
                        ? Operand::constant(*apply(Operator::Negate, value.value, 0, Scalar::Long),
                                            Scalar::Long)
                        : compute(draft, Operator::Negate, value, {},
                                  draft.out.around.used_registers, span);
        }
        value = advance(draft, old, value, lower_value(draft, *update.stride), 0, span);
    } else {
        const Operand wide =
            update.scalar == Scalar::Int ? old : convert(draft, old, update.scalar, span);
        value = calculate(draft, update.operation, wide, value,
                          wants_old ? draft.out.around.used_registers : free_from, span);
    }
    value = assign_scalar(draft, target, value, span);
    return wants_old ? old : value;
}

Operand lower_atomic_call(Draft& draft, const Expr& expr, const checked::AtomicCall& call) {
    using Gives = checked::AtomicCall::Gives;
    const Span span = expr.span;
    if (call.code == OpCode::Fence) {
        if (call.order == Order::Relaxed) return {};
        Op& fence = emit(draft, OpCode::Fence, span);
        fence.order = call.order;
        fence.drains = call.order == Order::SequentiallyConsistent;
        return {};
    }
    Target target = lower_target(draft, expr, call.arguments[0]);
    target.order = call.order;
    target.span = span;
    const Scalar cell = target.type->scalar;
    if (call.code == OpCode::Load) return load(draft, target);
    const std::optional<Target> expected =
        call.gives == Gives::SuccessOrUpdatesExpected
            ? std::optional(lower_target(draft, expr, call.arguments[1]))
            : std::nullopt;
    Operand a = expected ? Operand{} : lower_argument(draft, expr, call.arguments, 1);
    const Operand b = lower_argument(draft, expr, call.arguments, 2);
    if (call.code == OpCode::FetchAdd)
        return update_atomically(draft, target, call.operation, a, call.gives == Gives::New);
    if (call.code == OpCode::Store) {
        store(draft, target, a, span);
        return {};
    }
    if (expected) a = convert(draft, load(draft, *expected), cell, span);
    const Operand old = draft.out.new_register(cell, span);
    Op& op = emit_on(draft, call.code, place_of(draft, target), span);
    op.a = a;
    op.b = b;
    op.result = old;
    op.order = Order::SequentiallyConsistent;
    if (call.gives == Gives::Old) return convert(draft, old, expr.type->scalar, span);
    const Operand swapped =
        compute(draft, Operator::Equal, old, a, draft.out.around.used_registers, span);
    if (!expected) return swapped;
    const Label failed = draft.out.new_label();
    const Label done = draft.out.new_label();
    branch(draft, Operator::None, swapped, {}, span, done, failed);
    draft.out.place(failed);
    store(draft, *expected, old, span);
    draft.out.place(done);
    return swapped;
}

}  // namespace interleave::lang::lower
