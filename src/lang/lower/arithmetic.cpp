#include "lang/lower/arithmetic.hpp"

#include <algorithm>

#include "lang/lower/ops.hpp"

namespace interleave::lang::lower {

Operand compute(Draft& draft, Operator operation, Operand a, Operand b, std::uint32_t free_from,
                Span span) {
    draft.out.around.used_registers = free_from;
    const Scalar scalar = gives_bool(operation) ? Scalar::Bool : std::max(a.scalar, Scalar::Int);
    // The library is often called with constants.
    if (draft.in_library() && a.is_constant() && !b.in_frame() && operation != Operator::None) {
        if (const auto value = apply(operation, a.value, b.value, a.scalar))
            return Operand::constant(*value, scalar);
    }
    const Operand result = draft.out.new_register(scalar, span);
    Op& op = emit(draft, OpCode::Compute, span);
    op.operation = operation;
    op.result = result;
    op.a = a;
    op.b = b;
    return result;
}

Operand calculate(Draft& draft, Operator operation, Operand a, Operand b, std::uint32_t free_from,
                  Span span) {
    const Operand result = compute(draft, operation, a, b, free_from, span);
    if (draft.is_users_c()) draft.out.ops().back().must_not_overflow = !gives_bool(operation);
    return result;
}

Operand copy_to_register(Draft& draft, Operand value, Span span) {
    Operand copy = compute(draft, Operator::None, value, {}, draft.out.around.used_registers, span);
    copy.scalar = value.scalar;
    return copy;
}

Operand convert(Draft& draft, Operand value, Scalar to, Span span) {
    const Scalar from = value.scalar;
    if (from == to || (to == Scalar::Int && from < Scalar::Int)) return value;
    if (value.is_constant())
        return Operand::constant(
            is_unwritten(value.value) ? value.value : converted(value.value, from, to), to);
    if (to == Scalar::Bool)
        return compute(draft, Operator::NotEqual, value,
                       Operand::constant(0, std::max(from, Scalar::Int)),
                       draft.out.around.used_registers, span);
    // Once it is a number, there is no telling where a pointer goes.
    const bool exposes = from == Scalar::Pointer;
    if (!exposes && converts_for_free(from, to)) {
        value.scalar = to;
        return value;
    }
    const Operand result = draft.out.new_register(to, span);
    Op& op = emit(draft, exposes ? OpCode::Expose : OpCode::Convert, span);
    op.a = value;
    op.scalar = to;
    return op.result = result;
}

void move(Draft& draft, Operand to, Operand value, Span span) {
    Op* op = draft.out.producer_of(value);
    if (op == nullptr) op = &draft.out.emit_copy(value, span);
    op->result = to;
}

Operand advance(Draft& draft, Operand pointer, Operand count, Operand size, std::uint32_t bound,
                Span span) {
    if (count.is_constant() && size.is_constant() &&
        (bound == 0 || static_cast<std::uint64_t>(count.value) < bound)) {
        if (count.value == 0) return pointer;
        if (pointer.is_constant())
            return Operand::constant(advanced(pointer.value, count.value, size.value),
                                     Scalar::Pointer);
    }
    const Operand result = draft.out.new_register(Scalar::Pointer, span);
    Op& op = emit(draft, OpCode::Index, span);
    op.result = result;
    op.a = pointer;
    op.target.index = count;
    op.b = size;
    op.extent = bound;
    return result;
}

void branch(Draft& draft, Operator operation, Operand a, Operand b, Span span, Label if_true,
            Label if_false) {
    if (draft.in_library() && a.is_constant() && !b.in_frame())
        return draft.out.jump(apply(operation, a.value, b.value, a.scalar) != 0 ? if_true
                                                                                : if_false);
    Op& op = emit(draft, OpCode::Branch, span);
    op.operation = operation;
    op.a = a;
    op.b = b;
    draft.out.set_next(if_true);
    draft.out.set_alternative(if_false);
}

}  // namespace interleave::lang::lower
