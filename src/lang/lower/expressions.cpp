#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lang/check/constants.hpp"
#include "lang/lower/lowering.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

namespace {

bool short_circuits(const Expr& expr) {
    return expr.kind == ExprKind::Binary &&
           (expr.operation == Operator::And || expr.operation == Operator::Or);
}

}  // namespace

Operand Lowering::compute(Operator operation, Operand a, Operand b, std::uint32_t free_from,
                          Span span) {
    out_.around.used_registers = free_from;
    const Scalar scalar = gives_bool(operation) ? Scalar::Bool : std::max(a.scalar, Scalar::Int);
    // The library is often called with constants.
    if (in_library() && a.is_constant() && !b.in_frame() && operation != Operator::None) {
        if (const auto value = apply(operation, a.value, b.value, a.scalar))
            return Operand::constant(*value, scalar);
    }
    const Operand result = out_.new_register(scalar, span);
    Op& op = emit(OpCode::Compute, span);
    op.operation = operation;
    op.result = result;
    op.a = a;
    op.b = b;
    return result;
}

Operand Lowering::calculate(Operator operation, Operand a, Operand b, std::uint32_t free_from,
                            Span span) {
    const Operand result = compute(operation, a, b, free_from, span);
    if (is_users_c()) out_.ops().back().must_not_overflow = !gives_bool(operation);
    return result;
}

Operand Lowering::copy_to_register(Operand value, Span span) {
    Operand copy = compute(Operator::None, value, {}, out_.around.used_registers, span);
    copy.scalar = value.scalar;
    return copy;
}

Operand Lowering::convert(Operand value, Scalar to, Span span) {
    const Scalar from = value.scalar;
    if (from == to || (to == Scalar::Int && from < Scalar::Int)) return value;
    if (value.is_constant())
        return Operand::constant(
            is_unwritten(value.value) ? value.value : converted(value.value, from, to), to);
    if (to == Scalar::Bool)
        return compute(Operator::NotEqual, value, Operand::constant(0, std::max(from, Scalar::Int)),
                       out_.around.used_registers, span);
    // Once it is a number, there is no telling where a pointer goes.
    const bool exposes = from == Scalar::Pointer;
    if (!exposes && converts_for_free(from, to)) {
        value.scalar = to;
        return value;
    }
    const Operand result = out_.new_register(to, span);
    Op& op = emit(exposes ? OpCode::Expose : OpCode::Convert, span);
    op.a = value;
    op.scalar = to;
    return op.result = result;
}

void Lowering::move(Operand to, Operand value, Span span) {
    Op* op = out_.producer_of(value);
    if (op == nullptr) op = &out_.emit_copy(value, span);
    op->result = to;
}

Operand Lowering::lower_operand(const Expr& parent, std::size_t i) {
    const Operand value = lower_value(parent.operands[i]);
    const bool at_risk = value.kind == Operand::Kind::Local && !out_.local(value).is_addressed &&
                         assigns_after(parent, i);
    return at_risk ? copy_to_register(value, parent.operands[i].span) : value;
}

Operand Lowering::lower_choice(const Expr& expr) {
    const bool is_logical = expr.kind != ExprKind::Conditional;
    const Operand result = expr.type->is(DataType::Kind::Void)
                               ? Operand{}
                               : out_.new_register(scalar_of(*expr.type), expr.span);
    const std::uint32_t free_from = out_.around.used_registers;
    const Label then = out_.new_label();
    const Label otherwise = out_.new_label();
    const Label end = out_.new_label();
    lower_condition(is_logical ? expr : expr.operands[0], then, otherwise);
    for (const bool holds : {true, false}) {
        out_.place(holds ? then : otherwise);
        if (!result.present()) {
            lower_effect(expr.operands[holds ? 1 : 2]);
        } else {
            move(result,
                 is_logical ? Operand::constant(Word{holds}, Scalar::Bool)
                            : lower_value(expr.operands[holds ? 1 : 2]),
                 expr.span);
        }
        out_.jump(end);
        out_.around.used_registers = free_from;
    }
    out_.place(end);
    return result;
}

Operand Lowering::lower_statements(const Expr& expr) {
    const Operand result = expr.type->is(DataType::Kind::Void)
                               ? Operand{}
                               : out_.new_register(scalar_of(*expr.type), expr.span);
    const Surroundings outside = out_.around;
    blocks_.push_back({OpenBlock::Kind::Plain, outside, expr.block.get()});
    for (const ast::Stmt& statement : expr.block->children) {
        if (&statement != &expr.block->children.back() || !result.present()) {
            lower_statement(statement);
        } else {
            move(result, lower_value(*statement.expr), statement.span);
        }
    }
    blocks_.pop_back();
    out_.around = outside;
    return result;
}

Operand Lowering::lower_value_for(const Expr& expr, Purpose pointer) {
    const Expr& source = expr.kind == ExprKind::Cast ? expr.operands[0] : expr;
    if (source.kind != ExprKind::FunctionCall || !source.type->is(DataType::Kind::Pointer) ||
        !pointer.type->is(DataType::Kind::Pointer))
        return lower_value(expr);
    const Purpose outer = purpose_;
    const DataType* held =
        pointer.type->inner->is_complete() ? pointer.type->inner : expr.type->inner;
    // A function that gives a typed pointer says for itself what it allocates.
    if (!source.type->inner->is(DataType::Kind::Void) && !source.function->in_library) {
        purpose_ = {};
    } else if (held != nullptr && held->is_complete()) {
        purpose_ = {held, pointer.name.empty() || in_library() ? outer.name : pointer.name};
    }
    const Operand value = lower_value(source);
    purpose_ = outer;
    return convert(value, scalar_of(*expr.type), expr.span);
}

Operand Lowering::lower_value(const Expr& expr) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, expr.span);
    if (const auto value = constant_value(expr, thread_index_))
        return Operand::constant(*value, scalar_of(*expr.type));
    const std::uint32_t free_from = out_.around.used_registers;
    switch (expr.kind) {
        case ExprKind::Local:
        case ExprKind::Shared:
        case ExprKind::Indirect: {
            if (const auto found = hoisted_.find(&expr); found != hoisted_.end())
                return found->second;
            if (expr.type->is(DataType::Kind::Void)) return lower_value(expr.operands[0]);
            const Target place = lower_place(expr);
            if (!expr.type->is_scalar())
                return place.kind == Target::Kind::Indirect ? address_of(place) : Operand{};
            out_.around.used_registers = free_from;
            return load(place);
        }
        case ExprKind::AddressOf: return lower_address(expr.operands[0]);
        case ExprKind::Element: {
            const Operand pointer = lower_operand(expr, 0);
            const Operand count = lower_operand(expr, 1);
            return advance(pointer, count, lower_value(expr.operands[2]), expr.extent, expr.span);
        }
        case ExprKind::OwnBlock: {
            const Operand pointer = out_.new_register(Scalar::Pointer, expr.span);
            Op& op = emit(OpCode::OwnBlock, expr.span);
            op.extent = expr.extent;
            return op.result = pointer;
        }
        case ExprKind::Literal: fill_block(*expr.local); return locals_.at(expr.local);
        case ExprKind::SizeOf:
            return convert(size_of(*expr.measured, expr.span), expr.type->scalar, expr.span);
        case ExprKind::Cast:
            if (expr.type->is(DataType::Kind::Void)) {
                lower_effect(expr.operands[0]);
                return {};
            }
            return convert(lower_value_for(expr.operands[0], {expr.type, {}}), expr.type->scalar,
                           expr.span);
        case ExprKind::Unary:
        case ExprKind::Binary: {
            if (short_circuits(expr)) return lower_choice(expr);
            const Operand a = lower_operand(expr, 0);
            const Operand b = expr.kind == ExprKind::Binary ? lower_operand(expr, 1) : Operand{};
            Operand result = calculate(expr.operation, a, b, free_from, expr.span);
            result.scalar = expr.type->scalar;
            return result;
        }
        case ExprKind::Ordering:
        case ExprKind::Conditional: return lower_choice(expr);
        case ExprKind::Comma: lower_effect(expr.operands[0]); return lower_value(expr.operands[1]);
        case ExprKind::Assign:
        case ExprKind::Postfix: return lower_assignment(expr, true);
        case ExprKind::Statements: return lower_statements(expr);
        case ExprKind::Task: return lower_task(expr);
        case ExprKind::IsAsked:
            return Operand::constant(Word{function_.result.present()}, Scalar::Bool);
        case ExprKind::FunctionCall: return lower_call(expr, true);
        case ExprKind::PointerCall: return lower_pointer_call(expr);
        case ExprKind::BuiltinCall: return lower_builtin(expr, true);
        case ExprKind::AtomicCall: return lower_atomic_call(expr);
        default:
            throw SourceError(expr.span, "'id' has a value only in a thread", "use a number here");
    }
}

void Lowering::lower_effect(const Expr& expr) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, expr.span);
    const std::uint32_t free_from = out_.around.used_registers;
    const bool only_gives_a_code = in_library() && expr.kind == ExprKind::Conditional &&
                                   constant_value(expr.operands[1]) &&
                                   constant_value(expr.operands[2]);
    if (expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix) {
        lower_assignment(expr, false);
    } else if (expr.kind == ExprKind::Comma) {
        for (const Expr& part : expr.operands) lower_effect(part);
    } else if (expr.kind == ExprKind::FunctionCall) {
        const bool was_extra = out_.around.is_extra;
        out_.around.is_extra = was_extra || expr.is_extra;
        lower_call(expr, false);
        out_.around.is_extra = was_extra;
    } else if (expr.kind == ExprKind::BuiltinCall) {
        lower_builtin(expr, false);
    } else if (expr.kind == ExprKind::Cast || only_gives_a_code) {
        lower_effect(expr.operands[0]);
    } else {
        lower_value(expr);
    }
    out_.around.used_registers = free_from;
}

void Lowering::branch(Operator operation, Operand a, Operand b, Span span, Label if_true,
                      Label if_false) {
    if (in_library() && a.is_constant() && !b.in_frame())
        return out_.jump(apply(operation, a.value, b.value, a.scalar) != 0 ? if_true : if_false);
    Op& op = emit(OpCode::Branch, span);
    op.operation = operation;
    op.a = a;
    op.b = b;
    out_.set_next(if_true);
    out_.set_alternative(if_false);
}

/// Each value is read once, from left to right; then the first pair that differs decides.
void Lowering::lower_ordering(const Expr& expr, Label if_true, Label if_false) {
    const std::uint32_t free_from = out_.around.used_registers;
    std::vector<Operand> values;
    values.reserve(expr.operands.size());
    for (std::size_t i = 0; i < expr.operands.size(); ++i) values.push_back(lower_operand(expr, i));
    const std::size_t length = values.size() / 2;
    for (std::size_t i = 0; i < length; ++i) {
        const Label decides = out_.new_label();
        const Label ties = out_.new_label();
        if (i + 1 < length)
            branch(Operator::NotEqual, values[i], values[length + i], expr.span, decides, ties);
        out_.place(decides);
        branch(expr.operation, values[i], values[length + i], expr.span, if_true, if_false);
        out_.place(ties);
    }
    out_.around.used_registers = free_from;
}

void Lowering::lower_condition(const Expr& expr, Label if_true, Label if_false) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, expr.span);
    // As in `do { ... } while (0)`. A level has always taken a step for it.
    if (context_.program.dialect == Dialect::C) {
        if (const auto value = constant_value(expr))
            return out_.jump(*value != 0 ? if_true : if_false);
    }
    if (expr.kind == ExprKind::Unary && expr.operation == Operator::Not) {
        return lower_condition(expr.operands[0], if_false, if_true);
    }
    if (expr.kind == ExprKind::Ordering) return lower_ordering(expr, if_true, if_false);
    if (short_circuits(expr)) {
        const Label second = out_.new_label();
        const bool is_and = expr.operation == Operator::And;
        lower_condition(expr.operands[0], is_and ? second : if_true, is_and ? if_false : second);
        out_.place(second);
        return lower_condition(expr.operands[1], if_true, if_false);
    }
    const std::uint32_t free_from = out_.around.used_registers;
    const bool compares = expr.kind == ExprKind::Binary && is_comparison(expr.operation);
    const Operand a = compares ? lower_operand(expr, 0) : lower_value(expr);
    const Operand b = compares ? lower_operand(expr, 1) : Operand{};
    branch(compares ? expr.operation : Operator::None, a, b, expr.span, if_true, if_false);
    out_.around.used_registers = free_from;
}

}  // namespace interleave::lang
