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

bool assigns(const Expr& expr) {
    return expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix ||
           std::any_of(expr.operands.begin(), expr.operands.end(), assigns);
}

bool assigns_after(const Expr& parent, std::size_t i) {
    return std::any_of(parent.operands.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                       parent.operands.end(), assigns);
}

bool short_circuits(const Expr& expr) {
    return expr.kind == ExprKind::Binary &&
           (expr.operation == Operator::And || expr.operation == Operator::Or);
}

}  // namespace

Operand Lowering::compute(Operator operation, Operand a, Operand b, std::uint32_t free_from,
                          Span span) {
    out_.around.used_registers = free_from;
    const Operand result = out_.new_register(gives_bool(operation), span);
    Op& op = emit(OpCode::Compute, span);
    op.operation = operation;
    op.result = result;
    op.a = a;
    op.b = b;
    return result;
}

Operand Lowering::copy_to_register(Operand value, Span span) {
    Operand copy = compute(Operator::None, value, {}, out_.around.used_registers, span);
    copy.is_bool = value.is_bool;
    return copy;
}

Operand Lowering::convert(Operand value, Type type, Span span) {
    if (type != Type::Bool || value.is_bool) return value;
    if (value.is_constant()) return Operand::constant(Word{value.value != 0}, true);
    return compute(Operator::NotEqual, value, Operand::constant(0), out_.around.used_registers,
                   span);
}

void Lowering::move(Operand to, Operand value, Span span) {
    Op* op = out_.producer_of(value);
    if (op == nullptr) {
        op = &emit(OpCode::Compute, span);
        op->a = value;
    }
    op->result = to;
}

Operand Lowering::lower_operand(const Expr& parent, std::size_t i) {
    const Operand value = lower_value(parent.operands[i]);
    const bool at_risk = value.kind == Operand::Kind::Local && assigns_after(parent, i);
    return at_risk ? copy_to_register(value, parent.operands[i].span) : value;
}

Lowering::Target Lowering::lower_target(const Expr& parent, std::size_t i) {
    const Expr& expr = parent.operands[i];
    Operand index = expr.operands.empty() ? Operand{} : lower_value(expr.operands.front());
    if (index.kind == Operand::Kind::Local && assigns_after(parent, i)) {
        index = copy_to_register(index, expr.span);
    }
    return {expr, index};
}

Operand Lowering::load(const Target& source) {
    const Expr& expr = source.expr;
    if (expr.kind == ExprKind::Local && !expr.local->is_array) return locals_.at(expr.local);
    const Operand result = out_.new_register(expr.type == Type::Bool, expr.span);
    if (expr.kind == ExprKind::Local) {
        Op& op = emit(OpCode::LocalLoad, expr.span);
        op.a = locals_.at(expr.local);
        op.target.index = source.index;
        op.extent = expr.local->length;
    } else if (retry_) {
        Op& op = emit_on(OpCode::TransactionLoad, {expr.variable, source.index}, expr.span);
        op.b = saved_locals_;
        op.extent = saved_count_;
        out_.set_alternative(*retry_);
    } else {
        emit_on(OpCode::Load, {expr.variable, source.index}, expr.span);
    }
    return out_.ops().back().result = result;
}

void Lowering::store(const Target& target, Operand value, Span span) {
    const Expr& expr = target.expr;
    if (expr.kind == ExprKind::Shared) {
        const OpCode code = retry_ ? OpCode::TransactionStore : OpCode::Store;
        emit_on(code, {expr.variable, target.index}, span).a = value;
    } else if (expr.local->is_array) {
        Op& op = emit(OpCode::LocalStore, span);
        op.a = locals_.at(expr.local);
        op.b = value;
        op.target.index = target.index;
        op.extent = expr.local->length;
    } else {
        move(locals_.at(expr.local), value, span);
    }
}

Operand Lowering::lower_assignment(const Expr& expr, bool value_needed) {
    const Target target = lower_target(expr, 0);
    const bool wants_old = value_needed && expr.kind == ExprKind::Postfix;
    const std::uint32_t free_from = out_.around.used_registers;
    Operand old;
    if (expr.operation != Operator::None) {
        old = load(target);
        if (old.kind == Operand::Kind::Local && (wants_old || assigns_after(expr, 0))) {
            old = copy_to_register(old, expr.span);
        }
    }
    Operand value = lower_value(expr.operands[1]);
    if (expr.operation != Operator::None) {
        value = compute(expr.operation, old, value,
                        wants_old ? out_.around.used_registers : free_from, expr.span);
    }
    value = convert(value, expr.type, expr.span);
    store(target, value, expr.span);
    if (wants_old) return old;
    const bool plain_local = target.expr.kind == ExprKind::Local && !target.expr.local->is_array;
    if (plain_local) return locals_.at(target.expr.local);
    return value;
}

Operand Lowering::lower_choice(const Expr& expr) {
    const bool is_logical = expr.kind != ExprKind::Conditional;
    const Operand result = out_.new_register(expr.type == Type::Bool, expr.span);
    const std::uint32_t free_from = out_.around.used_registers;
    const Label then = out_.new_label();
    const Label otherwise = out_.new_label();
    const Label end = out_.new_label();
    lower_condition(is_logical ? expr : expr.operands[0], then, otherwise);
    for (const bool holds : {true, false}) {
        out_.place(holds ? then : otherwise);
        const Operand value = is_logical ? Operand::constant(Word{holds}, true)
                                         : lower_value(expr.operands[holds ? 1 : 2]);
        move(result, value, expr.span);
        out_.jump(end);
        out_.around.used_registers = free_from;
    }
    out_.place(end);
    return result;
}

Operand Lowering::lower_value(const Expr& expr) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, expr.span);
    if (const auto value = constant_value(expr, thread_index_)) {
        return Operand::constant(*value, expr.type == Type::Bool);
    }
    const std::uint32_t free_from = out_.around.used_registers;
    switch (expr.kind) {
        case ExprKind::Local:
        case ExprKind::Shared: {
            if (const auto found = hoisted_.find(&expr); found != hoisted_.end())
                return found->second;
            const Operand index = expr.operands.empty() ? Operand{} : lower_value(expr.operands[0]);
            out_.around.used_registers = free_from;
            return load({expr, index});
        }
        case ExprKind::Unary:
            return compute(expr.operation, lower_value(expr.operands[0]), {}, free_from, expr.span);
        case ExprKind::Binary: {
            if (short_circuits(expr)) return lower_choice(expr);
            const Operand a = lower_operand(expr, 0);
            const Operand b = lower_operand(expr, 1);
            return compute(expr.operation, a, b, free_from, expr.span);
        }
        case ExprKind::Ordering:
        case ExprKind::Conditional: return lower_choice(expr);
        case ExprKind::Comma: lower_effect(expr.operands[0]); return lower_value(expr.operands[1]);
        case ExprKind::Assign:
        case ExprKind::Postfix: return lower_assignment(expr, true);
        case ExprKind::FunctionCall: return lower_call(expr);
        case ExprKind::BuiltinCall: return lower_builtin(expr);
        default:
            throw SourceError(expr.span, "'id' has a value only in a thread", "use a number here");
    }
}

void Lowering::lower_effect(const Expr& expr) {
    const std::uint32_t free_from = out_.around.used_registers;
    if (expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix) {
        lower_assignment(expr, false);
    } else if (expr.kind == ExprKind::Comma) {
        for (const Expr& part : expr.operands) lower_effect(part);
    } else {
        lower_value(expr);
    }
    out_.around.used_registers = free_from;
}

void Lowering::branch(Operator operation, Operand a, Operand b, Span span, Label if_true,
                      Label if_false) {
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
