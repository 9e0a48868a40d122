// Operators.

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/check/members.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

namespace {

bool needs_integers(Operator operation) {
    return (operation >= Operator::Remainder && operation <= Operator::ShiftRight) ||
           operation == Operator::Complement;
}

bool is_shift(Operator operation) {
    return operation == Operator::ShiftLeft || operation == Operator::ShiftRight;
}

const DataType* type_of_literal(DataTypes& types, const Expr& literal) {
    if (size_of(literal.scalar) < 8 ||
        lower_case(std::string(literal.name.text)).find("ll") == std::string::npos)
        return types.of(literal.scalar);
    DataType type = *types.of(literal.scalar);
    type.spelling = is_signed(type.scalar) ? "long long" : "unsigned long long";
    return types.add(std::move(type));
}

/// Stricter than `compatible`, which lets pass what only a choice by type can tell apart.
bool is_chosen_by(const DataType& offered, const DataType& given) {
    if (!compatible(offered, given)) return false;
    if (offered.inner == nullptr) return true;
    if (!offered.is(Kind::Function))
        return offered.inner->qualifiers == given.inner->qualifiers &&
               is_chosen_by(*offered.inner, *given.inner);
    const auto alike = [](const DataType* a, const DataType* b) { return compatible(*a, *b); };
    return is_chosen_by(*offered.inner, *given.inner) &&
           (!offered.has_prototype || !given.has_prototype ||
            std::ranges::equal(offered.parameters, given.parameters, alike));
}

bool draws_at_random(const Expr& expr) {
    return expr.kind == ExprKind::FunctionCall && expr.function->in_library &&
           lists("rand random rand_r lrand48", expr.function->name.text);
}

}  // namespace

void Checker::check_expression(Expr& expr) {
    if (expr.type != nullptr) return;
    const NestingGuard guard(depth_, limits::kExpandedNesting, expr.span);
    switch (expr.kind) {
        case ExprKind::Constant: expr.type = type_of_literal(types_, expr); return;
        case ExprKind::String: return check_string(expr);
        case ExprKind::Identifier: return resolve_name(expr);
        case ExprKind::Member: return check_member(expr);
        case ExprKind::Index: return check_index(expr);
        case ExprKind::Indirect: return check_indirect(expr);
        case ExprKind::AddressOf: return check_address(expr);
        case ExprKind::Call:
        case ExprKind::MethodCall: return check_call(expr);
        case ExprKind::PointerCall: return check_pointer_call(expr);
        case ExprKind::Cast: return check_cast(expr);
        case ExprKind::Literal: return check_literal(expr);
        case ExprKind::Statements: return check_statement_value(expr);
        case ExprKind::Task: return check_task(expr);
        case ExprKind::SizeOf:
        case ExprKind::AlignOf:
        case ExprKind::OffsetOf: return check_measure(expr);
        case ExprKind::Generic: return check_generic(expr);
        case ExprKind::Assign:
        case ExprKind::Postfix: return check_assignment(expr);
        case ExprKind::Conditional: return check_conditional(expr);
        case ExprKind::Binary: return check_binary(expr);
        case ExprKind::Unary:
        case ExprKind::Comma:
        case ExprKind::Ordering: return check_operator(expr);
        default:
            throw SourceError(expr.span, "this belongs only among starting values",
                              "write a value here");
    }
}

void Checker::check_operator(Expr& expr) {
    std::vector<Expr>& operands = expr.operands;
    if (expr.kind == ExprKind::Comma) {
        for (Expr& operand : operands) check_expression(operand);
        if (!operands[1].type->is(Kind::Void)) check_value(operands[1]);
        expr.type = operands[1].type;
    } else if (expr.kind == ExprKind::Ordering) {
        const DataType* common = types_.of(Scalar::Int);
        for (Expr& operand : operands) {
            check_number(operand);
            common = common_type(*common, *operand.type);
        }
        for (Expr& operand : operands) cast(operand, common);
        expr.type = types_.of(Scalar::Bool);
    } else if (expr.operation == Operator::Not) {
        check_test(operands[0]);
        expr.type = types_.of(Scalar::Bool);
    } else {
        needs_integers(expr.operation) ? check_integer(operands[0]) : check_number(operands[0]);
        expr.type = common_type(*operands[0].type, *operands[0].type);
    }
}

void Checker::check_pointer_arithmetic(Expr& expr) {
    Expr& left = expr.operands[0];
    Expr& right = expr.operands[1];
    if (expr.operation == Operator::Add && !left.type->is(Kind::Pointer)) std::swap(left, right);
    if (!left.type->is(Kind::Pointer)) check_number(right);
    Expr size = size_expression(*left.type->inner, expr.span);
    const DataType* difference = types_.of(Scalar::Long);
    if (expr.operation == Operator::Subtract && right.type->is(Kind::Pointer)) {
        expr.type = size.type = difference;
        if (size.kind == ExprKind::Constant && size.value == 1) return;
        const Span span = expr.span;
        expr = ast::make_operation(ExprKind::Binary, Operator::Divide, span, std::move(expr),
                                   std::move(size));
        expr.type = difference;
        return;
    }
    check_integer(right);
    if (expr.operation == Operator::Subtract) {
        cast(right, difference);
        const Span span = right.span;
        right = ast::make_operation(ExprKind::Unary, Operator::Negate, span, std::move(right));
        right.type = difference;
    }
    expr.kind = ExprKind::Element;
    expr.operation = Operator::None;
    expr.type = types_.unqualified(left.type);
    expr.operands.push_back(std::move(size));
}

void Checker::check_binary(Expr& expr) {
    Expr& left = expr.operands[0];
    Expr& right = expr.operands[1];
    const Operator operation = expr.operation;
    const bool is_logical = operation == Operator::And || operation == Operator::Or;
    for (Expr& operand : expr.operands) is_logical ? check_test(operand) : check_value(operand);
    const bool has_pointer = left.type->is(Kind::Pointer) || right.type->is(Kind::Pointer);
    if (has_pointer && (operation == Operator::Add || operation == Operator::Subtract))
        return check_pointer_arithmetic(expr);
    expr.type = types_.of(Scalar::Bool);
    if (is_logical) return;
    if (has_pointer && is_comparison(operation)) {
        for (Expr& operand : expr.operands) {
            Expr& other = &operand == &left ? right : left;
            if (operand.type->is(Kind::Pointer)) continue;
            check_integer(operand);
            if (is_level()) reject_bare_name(other);
            if (!is_null(operand)) {
                complain(expr.span, "this compares a pointer with a number",
                         "for what it points to, put '*' before it");
            }
            cast(operand, other.type);
        }
        return;
    }
    for (Expr& operand : expr.operands)
        needs_integers(operation) ? check_integer(operand) : check_number(operand);
    const DataType* common =
        common_type(*left.type, is_shift(operation) ? *left.type : *right.type);
    if (!is_comparison(operation)) expr.type = common;
    if (operation == Operator::Remainder && draws_at_random(left)) {
        std::vector<Expr> stirs;
        keep_stir(std::move(left), stirs);
        expr.kind = ExprKind::BuiltinCall;
        expr.builtin = OpCode::Pick;
        expr.operation = Operator::None;
        expr.operands.erase(expr.operands.begin());
        return put_before(std::move(stirs), expr);
    }
    cast(left, common);
    if (!is_shift(operation)) cast(right, common);
}

void Checker::check_assignment(Expr& expr) {
    Expr& target = expr.operands[0];
    Expr& value = expr.operands[1];
    const Order wanted = target.order;
    check_assignable(target);
    target.order = wanted;
    if (wanted != Order::Plain || value.order != Order::Plain) assume_strong_order(expr.span);
    expr.type = types_.unqualified(target.type);
    if (target.type->is(Kind::Object)) {
        // `m = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;`
        if (value.kind != ExprKind::Literal || expr.operation != Operator::None)
            check_value(target);
        ast::Declaration made;
        initialise_object(made, *target.type, 0, value.operands[0]);
        value = made.initials.empty() ? ast::make_constant(0, value.span, types_.of(Scalar::Int))
                                      : std::move(made.initials[0].value);
        expr.kind = ExprKind::BuiltinCall;
        expr.builtin = OpCode::Initialise;
        expr.type = types_.nothing();
    } else if (expr.operation == Operator::None) {
        // `omp atomic read` asks for an order before there is anything to have it.
        const Order asked = value.order;
        check_expression(value);
        if (asked != Order::Plain) value.order = asked;
        convert(value, target.type);
    } else if (target.type->is(Kind::Pointer) &&
               (expr.operation == Operator::Add || expr.operation == Operator::Subtract)) {
        check_integer(value);
        cast(value, types_.of(Scalar::Long));
        expr.operands.push_back(size_expression(*target.type->inner, expr.span));
    } else {
        for (Expr& operand : expr.operands)
            needs_integers(expr.operation) ? check_integer(operand) : check_number(operand);
        const DataType* common =
            common_type(*target.type, is_shift(expr.operation) ? *target.type : *value.type);
        expr.scalar = common->scalar;
        cast(value, common);
    }
}

void Checker::check_conditional(Expr& expr) {
    check_test(expr.operands[0]);
    Expr& then = expr.operands[1];
    Expr& otherwise = expr.operands[2];
    check_expression(then);
    check_expression(otherwise);
    expr.type = types_.nothing();
    if (then.type->is(Kind::Void) || otherwise.type->is(Kind::Void)) return;
    check_value(then);
    check_value(otherwise);
    const DataType& a = *then.type;
    const DataType& b = *otherwise.type;
    if (a.is(Kind::Number) && b.is(Kind::Number)) {
        expr.type = a.scalar == Scalar::Bool && b.scalar == Scalar::Bool ? &a : common_type(a, b);
    } else {
        const bool takes_second =
            b.is(Kind::Pointer) && (!a.is(Kind::Pointer) || is_null(then) ||
                                    (b.inner->is(Kind::Void) && !is_null(otherwise)));
        expr.type = takes_second ? &b : &a;
        if (a.is(Kind::Pointer) && b.is(Kind::Pointer)) {
            const Qualifiers other = (takes_second ? a : b).inner->qualifiers;
            if (other.is_const || other.is_volatile) {
                expr.type = types_.pointer_to(
                    types_.qualified(expr.type->inner, {other.is_const, other.is_volatile}));
            }
        }
    }
    convert(then, expr.type);
    convert(otherwise, expr.type);
}

void Checker::check_measure(Expr& expr) {
    const DataType* type = type_measured_by(expr);
    if (expr.kind == ExprKind::SizeOf) note_measure(*type, expr.span);
    Expr result = size_expression(*type, expr.span);
    if (expr.kind == ExprKind::AlignOf)
        result = ast::make_constant(type->alignment(), expr.span, result.type);
    if (expr.kind == ExprKind::OffsetOf) {
        result.value = 0;
        for (Expr& designator : expr.operands) {
            if (designator.operands.size() > 1)
                throw SourceError(designator.span, "a range has no offset", "give one index");
            if (designator.kind == ExprKind::Index && type->is(Kind::Array)) {
                type = type->inner;
                result.value =
                    advanced(result.value, check_constant(designator.operands[0]), type->size());
                continue;
            }
            designator.name.span = designator.span;
            const Member member = member_named(*type, designator.name);
            result.value += member.offset;
            type = member.type;
        }
    }
    expr = std::move(result);
}

void Checker::check_generic(Expr& expr) {
    const DataType* type = type_measured_by(expr);
    if (type->is(Kind::Array)) type = types_.pointer_to(type->inner);
    Expr* chosen = nullptr;
    for (Expr& choice : std::span(expr.operands).subspan(1)) {
        const DataType* offered = choice.written ? type_measured_by(choice) : nullptr;
        if (offered == nullptr
                ? chosen == nullptr
                : offered->qualifiers == Qualifiers{} && is_chosen_by(*offered, *type))
            chosen = &choice;
    }
    if (chosen == nullptr) {
        throw SourceError(expr.span, fmt::format("this has no choice for '{}'", type->text()),
                          "add one, or a default");
    }
    Expr value = std::move(chosen->operands[0]);
    expr = std::move(value);
    check_expression(expr);
}

}  // namespace interleave::lang
