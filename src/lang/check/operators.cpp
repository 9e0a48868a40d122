#include "lang/check/operators.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <variant>

#include "lang/check/atomics.hpp"
#include "lang/check/chance.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/initializers.hpp"
#include "lang/check/places.hpp"

namespace interleave::lang::check {
namespace {

bool is_shift(Operator operation) {
    return operation == Operator::ShiftLeft || operation == Operator::ShiftRight;
}

bool moves_pointers(Operator operation) {
    return operation == Operator::Add || operation == Operator::Subtract;
}

Expr as_operand_of(Unit& unit, Operator operation, Expr operand) {
    using enum Operator;
    const bool needs_integer =
        is_shift(operation) ||
        std::ranges::contains(std::array{Remainder, BitAnd, BitOr, BitXor, Complement}, operation);
    return needs_integer ? as_integer(unit, std::move(operand))
                         : as_number(unit, std::move(operand));
}

const DataType* type_for(Unit& unit, Operator operation, const Expr& left, const Expr& right) {
    return common_type(unit.types, *left.type, is_shift(operation) ? *left.type : *right.type);
}

Expr make_binary(Operator operation, Expr left, Expr right, Span span, const DataType* type) {
    return {checked::Binary{operation, std::move(left), std::move(right)}, span, type};
}

Expr pointer_arithmetic(Unit& unit, Operator operation, Expr left, Expr right, Span span) {
    if (operation == Operator::Add && !left.type->is(Kind::Pointer)) std::swap(left, right);
    if (!left.type->is(Kind::Pointer)) right = as_number(unit, std::move(right));
    Expr size = size_of_type(unit, *left.type->inner, span);
    const DataType* difference = unit.types.of(Scalar::Long);
    if (operation == Operator::Subtract && right.type->is(Kind::Pointer)) {
        Expr bytes = make_binary(operation, std::move(left), std::move(right), span, difference);
        if (constant_value(size) == 1) return bytes;
        size.type = difference;
        return make_binary(Operator::Divide, std::move(bytes), std::move(size), span, difference);
    }
    right = as_integer(unit, std::move(right));
    if (operation == Operator::Subtract) {
        const Span own = right.span;
        right = {checked::Unary{Operator::Negate, cast(std::move(right), difference)}, own,
                 difference};
    }
    const DataType* type = unit.types.unqualified(left.type);
    return {checked::Element{std::move(left), std::move(right), std::move(size)}, span, type};
}

Expr as_comparable_with(Unit& unit, const Expr& pointer, Expr operand, Span comparison) {
    if (operand.type->is(Kind::Pointer)) return operand;
    operand = as_integer(unit, std::move(operand));
    if (unit.is_level()) reject_bare_name(unit, pointer);
    if (!is_null(operand)) {
        unit.complain(comparison, "this compares a pointer with a number",
                      "for what it points to, put '*' before it");
    }
    return cast(std::move(operand), pointer.type);
}

const DataType* type_of_choice(DataTypes& types, const Expr& then, const Expr& otherwise) {
    const DataType& a = *then.type;
    const DataType& b = *otherwise.type;
    if (a.is(Kind::Number) && b.is(Kind::Number))
        return a.scalar == Scalar::Bool && b.scalar == Scalar::Bool ? &a : common_type(types, a, b);
    const bool takes_second =
        b.is(Kind::Pointer) &&
        (!a.is(Kind::Pointer) || is_null(then) || (b.inner->is(Kind::Void) && !is_null(otherwise)));
    const DataType* type = takes_second ? &b : &a;
    if (!a.is(Kind::Pointer) || !b.is(Kind::Pointer)) return type;
    const Qualifiers other = (takes_second ? a : b).inner->qualifiers;
    if (!other.is_const && !other.is_volatile) return type;
    return types.pointer_to(types.qualified(type->inner, {other.is_const, other.is_volatile}));
}

/// One side of an assignment, with the order that `omp atomic` gives it.
Expr check_side(Unit& unit, const ast::Expr& written) {
    Expr side = check_expression(unit, written);
    if (!written.is_atomic) return side;
    std::visit(checked::Cases{[](checked::Local& place) { place.order = Order::Relaxed; },
                              [](checked::Shared& place) { place.order = Order::Relaxed; },
                              [](checked::Indirect& place) { place.order = Order::Relaxed; },
                              [](auto&) {}},
               side.node);
    return side;
}

Expr check_target(Unit& unit, const ast::Expr& target, const ast::Expr& value, Span span) {
    Expr place = as_assignable(unit, check_side(unit, target));
    if (target.is_atomic || value.is_atomic) assume_strong_order(unit.program, span);
    return place;
}

}  // namespace

Expr check_unary(Unit& unit, const ast::Expr& written) {
    const Operator operation = written.operation;
    if (operation == Operator::Not) {
        return {checked::Unary{operation, check_test(unit, written.operands[0])}, written.span,
                unit.types.of(Scalar::Bool)};
    }
    Expr operand = as_operand_of(unit, operation, check_expression(unit, written.operands[0]));
    const DataType* type = type_for(unit, operation, operand, operand);
    return {checked::Unary{operation, std::move(operand)}, written.span, type};
}

Expr check_binary(Unit& unit, const ast::Expr& written) {
    const Operator operation = written.operation;
    const Span span = written.span;
    const DataType* truth = unit.types.of(Scalar::Bool);
    const bool is_logical = operation == Operator::And || operation == Operator::Or;
    const auto check_operand = is_logical ? check_test : check_value;
    Expr left = check_operand(unit, written.operands[0]);
    Expr right = check_operand(unit, written.operands[1]);
    if (is_logical) return make_binary(operation, std::move(left), std::move(right), span, truth);
    const bool has_pointer = left.type->is(Kind::Pointer) || right.type->is(Kind::Pointer);
    if (has_pointer && moves_pointers(operation))
        return pointer_arithmetic(unit, operation, std::move(left), std::move(right), span);
    if (has_pointer && is_comparison(operation)) {
        left = as_comparable_with(unit, right, std::move(left), span);
        right = as_comparable_with(unit, left, std::move(right), span);
        return make_binary(operation, std::move(left), std::move(right), span, truth);
    }
    left = as_operand_of(unit, operation, std::move(left));
    right = as_operand_of(unit, operation, std::move(right));
    const DataType* common = type_for(unit, operation, left, right);
    if (operation == Operator::Remainder && draws_at_random(left))
        return pick_in_place_of(unit, std::move(left), std::move(right), span, common);
    if (!is_shift(operation)) right = cast(std::move(right), common);
    return make_binary(operation, cast(std::move(left), common), std::move(right), span,
                       is_comparison(operation) ? truth : common);
}

Expr check_comma(Unit& unit, const ast::Expr& written) {
    Expr effect = check_expression(unit, written.operands[0]);
    Expr value = check_expression(unit, written.operands[1]);
    if (!value.type->is(Kind::Void)) value = as_value(unit, std::move(value));
    const DataType* type = value.type;
    return {checked::Comma{std::move(effect), std::move(value)}, written.span, type};
}

Expr check_ordering(Unit& unit, const ast::Expr& written) {
    checked::Ordering ordering{written.operation, {}};
    const DataType* common = unit.types.of(Scalar::Int);
    for (const ast::Expr& operand : written.operands) {
        ordering.values.push_back(as_number(unit, check_expression(unit, operand)));
        common = common_type(unit.types, *common, *ordering.values.back().type);
    }
    for (Expr& value : ordering.values) value = cast(std::move(value), common);
    return {std::move(ordering), written.span, unit.types.of(Scalar::Bool)};
}

Expr check_conditional(Unit& unit, const ast::Expr& written) {
    Expr test = check_test(unit, written.operands[0]);
    Expr then = check_expression(unit, written.operands[1]);
    Expr otherwise = check_expression(unit, written.operands[2]);
    const DataType* type = unit.types.nothing();
    if (!then.type->is(Kind::Void) && !otherwise.type->is(Kind::Void)) {
        then = as_value(unit, std::move(then));
        otherwise = as_value(unit, std::move(otherwise));
        type = type_of_choice(unit.types, then, otherwise);
        then = convert(unit, std::move(then), type);
        otherwise = convert(unit, std::move(otherwise), type);
    }
    return {checked::Conditional{std::move(test), std::move(then), std::move(otherwise)},
            written.span, type};
}

Expr check_assignment(Unit& unit, const ast::Expr& written_target, const ast::Expr& written_value,
                      Span span) {
    Expr target = check_target(unit, written_target, written_value, span);
    const DataType* type = target.type;
    if (!type->is(Kind::Object)) {
        return {checked::Assign{std::move(target),
                                convert(unit, check_side(unit, written_value), type)},
                span, unit.types.unqualified(type)};
    }
    // `m = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;`
    if (written_value.kind != ExprKind::Literal) fail_object_as_value(unit, target);
    std::optional<Expr> start = check_object_start(unit, *type, written_value.operands[0]);
    checked::BuiltinCall call{OpCode::Initialise, {}};
    call.arguments.push_back(std::move(target));
    call.arguments.push_back(
        start ? std::move(*start)
              : make_constant(0, written_value.span, unit.types.of(Scalar::Int)));
    return {std::move(call), span, unit.types.nothing()};
}

Expr check_update(Unit& unit, const ast::Expr& written) {
    const Operator operation = written.operation;
    const ast::Expr& amount = written.operands[1];
    checked::Update update{operation,
                           check_target(unit, written.operands[0], amount, written.span),
                           {},
                           written.kind == ExprKind::Postfix};
    const DataType* type = update.target->type;
    if (type->is(Kind::Pointer) && moves_pointers(operation)) {
        update.value = cast(check_integer(unit, amount), unit.types.of(Scalar::Long));
        update.stride = size_of_type(unit, *type->inner, written.span);
    } else {
        update.target = as_operand_of(unit, operation, std::move(*update.target));
        Expr value = as_operand_of(unit, operation, check_expression(unit, amount));
        const DataType* common = type_for(unit, operation, *update.target, value);
        update.scalar = common->scalar;
        update.value = cast(std::move(value), common);
    }
    return {std::move(update), written.span, unit.types.unqualified(type)};
}

}  // namespace interleave::lang::check
