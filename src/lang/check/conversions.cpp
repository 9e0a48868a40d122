// What an expression is used as, and what it must become for that.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <utility>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

void Checker::check_value(Expr& expr) {
    check_expression(expr);
    const DataType& type = *expr.type;
    if (type.is(Kind::Void))
        throw SourceError(expr.span, "this gives no value", "make it a statement of its own");
    if (type.is(Kind::Array)) {
        const ast::Name name = expr.name;
        take_address(expr, types_.pointer_to(type.inner));
        expr.decayed = name.text;
    }
    if (type.is(Kind::Record)) require_complete(type, expr.span);
    if (!type.is(Kind::Object)) return;
    const std::string text = single_line(program_.source.text(expr.span));
    std::string suggestion =
        fmt::format("its operations are {}", fmt::join(operations_on(type.primitive), ", "));
    if (type.primitive == Type::Monitor)
        suggestion = fmt::format("call one of its functions: {}.name()", text);
    if (!is_level()) suggestion = fmt::format("a copy would be another object; pass &{}", text);
    throw SourceError(expr.span,
                      fmt::format("the {} '{}' is not a number", name_of(type.primitive), text),
                      suggestion);
}

void Checker::reject_bare_name(const Expr& expr) {
    if (expr.kind == ExprKind::Constant && expr.function != nullptr) {
        complain(expr.span, fmt::format("'{}' is a function", expr.name.text),
                 fmt::format("to call it, write {}()", expr.name.text));
    } else if (!expr.decayed.empty()) {
        complain(expr.span, fmt::format("'{}' is an array", expr.decayed),
                 fmt::format("choose an element: {}[0]", expr.decayed));
    }
}

void Checker::check_number(Expr& expr) {
    check_value(expr);
    if (expr.type->is(Kind::Number)) return;
    reject_bare_name(expr);
    throw SourceError(expr.span, fmt::format("this is a '{}', not a number", expr.type->text()),
                      expr.type->is(Kind::Pointer) ? "for what it points to, put '*' before it"
                                                   : "choose one of its members");
}

void Checker::check_integer(Expr& expr) {
    check_number(expr);
    if (expr.type->is_integer()) return;
    throw SourceError(expr.span, "this must be a whole number", "cast it: (int)");
}

void Checker::check_test(Expr& expr) {
    check_value(expr);
    reject_bare_name(expr);
    if (!expr.type->is_scalar()) check_number(expr);
    // Minus zero has a bit set.
    if (is_floating(expr.type->scalar)) cast(expr, types_.of(Scalar::Bool));
}

void Checker::cast(Expr& expr, const DataType* type) {
    const Scalar from = expr.type->scalar;
    // The small integers are worked with as ints as they are.
    if (from == type->scalar || (type->scalar == Scalar::Int && from < Scalar::Int)) return;
    const Span span = expr.span;
    expr = ast::make_node(ExprKind::Cast, span, std::move(expr));
    expr.type = type;
}

void Checker::promote(Expr& expr) {
    if (expr.type->scalar == Scalar::Float) cast(expr, types_.of(Scalar::Double));
}

const DataType* Checker::common_type(const DataType& a, const DataType& b) {
    // Scalar is in the order of C's ranks.
    const Scalar scalar = std::max({a.scalar, b.scalar, Scalar::Int});
    for (const DataType* side : {&a, &b}) {
        if (!side->spelling.ends_with("long long") || is_floating(scalar)) continue;
        DataType longest = *types_.of(scalar);
        longest.spelling = is_signed(scalar) ? "long long" : "unsigned long long";
        return types_.add(std::move(longest));
    }
    return types_.of(scalar);
}

void Checker::convert(Expr& expr, const DataType* type) {
    check_expression(expr);
    // Slides pass an object by its name.
    if (is_level() && expr.type->is(Kind::Object) && type->is(Kind::Pointer))
        take_address(expr, types_.pointer_to(expr.type));
    check_value(expr);
    check_room(expr, *type);
    const DataType& from = *expr.type;
    const std::string change = fmt::format("'{}' where '{}' is needed", from.text(), type->text());
    const bool mixes = from.is(Kind::Pointer) != type->is(Kind::Pointer);
    if (from.is_scalar() != type->is_scalar() || (!from.is_scalar() && !compatible(from, *type)) ||
        (mixes && (is_floating(from.scalar) || is_floating(type->scalar))))
        throw SourceError(expr.span, "this is a " + change, "pass or assign the right type");
    if (mixes && from.is(Kind::Pointer)) {
        if (is_level()) reject_bare_name(expr);
        if (type->scalar != Scalar::Bool)
            complain(expr.span, "this is a " + change, "for what it points to, put '*' before it");
    } else if (mixes && !is_null(expr)) {
        complain(expr.span, "this is a " + change, "for its address, put '&' before it");
    } else if (!mixes && from.is(Kind::Pointer) && from.inner->is(Kind::Object) &&
               type->inner->is(Kind::Object) && is_level() &&
               (from.inner->primitive != type->inner->primitive ||
                from.inner->qualifiers != type->inner->qualifiers)) {
        throw SourceError(expr.span, "this points to another kind of object than is needed",
                          "declare the pointer with the same words as the object");
    }
    // A mask such as 0xFF may mean -1, so it need only fit as signed or as unsigned.
    if (expr.kind == ExprKind::Constant && from.is_integer() && type->is_integer() &&
        type->size() < 8 && type->scalar != Scalar::Bool) {
        const Word limit = Word{1} << 8 * type->size();
        if (expr.value >= limit || expr.value < -limit / 2)
            complain(expr.span, fmt::format("{} does not fit in '{}'", expr.value, type->text()),
                     "use a wider type, or a cast");
    }
    if (type->is_scalar()) cast(expr, type);
}

void Checker::check_cast(Expr& expr) {
    const DataType* type = type_measured_by(expr);
    Expr& operand = expr.operands[0];
    expr.type = types_.unqualified(type);
    if (type->is(Kind::Void)) return check_expression(operand);
    check_value(operand);
    check_room(operand, *type);
    const DataType& from = *operand.type;
    if (type->is(Kind::Record) && compatible(*type, from)) return ast::lift(expr);
    if (type->is_scalar() && from.is_scalar() &&
        !(type->is(Kind::Pointer) && is_floating(from.scalar)) &&
        !(from.is(Kind::Pointer) && is_floating(type->scalar)))
        return;
    throw SourceError(expr.span,
                      fmt::format("a '{}' cannot be cast to '{}'", from.text(), type->text()),
                      "only numbers and pointers can");
}

}  // namespace interleave::lang
