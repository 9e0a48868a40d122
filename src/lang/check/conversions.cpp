#include "lang/check/conversions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "lang/check/places.hpp"
#include "lang/check/real_sizes.hpp"
#include "lang/check/types.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

/// A mask such as 0xFF may mean -1, so it need only fit as signed or as unsigned.
void complain_unless_it_fits(Unit& unit, const Expr& expr, const DataType& type) {
    const auto* constant = expr.node.as<checked::Constant>();
    if (constant == nullptr || !expr.type->is_integer() || !type.is_integer() || type.size() >= 8 ||
        type.scalar == Scalar::Bool)
        return;
    const Word limit = Word{1} << 8 * type.size();
    if (constant->value >= limit || constant->value < -limit / 2)
        unit.complain(expr.span,
                      fmt::format("{} does not fit in '{}'", constant->value, type.text()),
                      "use a wider type, or a cast");
}

}  // namespace

void fail_object_as_value(const Unit& unit, const Expr& object) {
    const Type type = object.type->primitive;
    const std::string text = unit.text_of(object.span);
    std::string suggestion =
        fmt::format("its operations are {}", fmt::join(operations_on(type), ", "));
    if (type == Type::Monitor)
        suggestion = fmt::format("call one of its functions: {}.name()", text);
    if (!unit.is_level())
        suggestion = fmt::format("a copy would be another object; pass &{}", text);
    throw SourceError(object.span, fmt::format("the {} '{}' is not a number", name_of(type), text),
                      suggestion);
}

Expr as_value(Unit& unit, Expr expr) {
    const DataType& type = *expr.type;
    if (type.is(Kind::Void))
        throw SourceError(expr.span, "this gives no value", "make it a statement of its own");
    if (type.is(Kind::Object)) fail_object_as_value(unit, expr);
    if (type.is(Kind::Record)) require_complete(type, expr.span);
    if (!type.is(Kind::Array)) return expr;
    const std::string_view name = expr.name;
    Expr pointer = take_address(unit, std::move(expr), unit.types.pointer_to(type.inner));
    pointer.name = name;
    pointer.is_decayed = !name.empty();
    return pointer;
}

void reject_bare_name(Unit& unit, const Expr& expr) {
    const auto* constant = expr.node.as<checked::Constant>();
    if (constant != nullptr && constant->is_function) {
        unit.complain(expr.span, fmt::format("'{}' is a function", expr.name),
                      fmt::format("to call it, write {}()", expr.name));
    } else if (expr.is_decayed) {
        unit.complain(expr.span, fmt::format("'{}' is an array", expr.name),
                      fmt::format("choose an element: {}[0]", expr.name));
    }
}

Expr as_number(Unit& unit, Expr expr) {
    expr = as_value(unit, std::move(expr));
    if (expr.type->is(Kind::Number)) return expr;
    reject_bare_name(unit, expr);
    throw SourceError(expr.span, fmt::format("this is a '{}', not a number", expr.type->text()),
                      expr.type->is(Kind::Pointer) ? "for what it points to, put '*' before it"
                                                   : "choose one of its members");
}

Expr as_integer(Unit& unit, Expr expr) {
    expr = as_number(unit, std::move(expr));
    if (expr.type->is_integer()) return expr;
    throw SourceError(expr.span, "this must be a whole number", "cast it: (int)");
}

Expr as_scalar(Unit& unit, Expr expr) {
    expr = as_value(unit, std::move(expr));
    return expr.type->is_scalar() ? std::move(expr) : as_number(unit, std::move(expr));
}

Expr as_test(Unit& unit, Expr expr) {
    expr = as_scalar(unit, std::move(expr));
    reject_bare_name(unit, expr);
    // Minus zero has a bit set.
    if (!is_floating(expr.type->scalar)) return expr;
    return cast(std::move(expr), unit.types.of(Scalar::Bool));
}

Word as_constant(const Expr& value, std::optional<Word> thread_index) {
    if (const auto constant = constant_value(value, thread_index)) return *constant;
    throw SourceError(value.span, "this must be a constant",
                      "use numbers and constants declared above, and do not divide by zero");
}

Expr cast(Expr expr, const DataType* type) {
    const Scalar from = expr.type->scalar;
    // The small integers are worked with as ints as they are.
    if (from == type->scalar || (type->scalar == Scalar::Int && from < Scalar::Int)) return expr;
    const Span span = expr.span;
    return {checked::Cast{std::move(expr)}, span, type};
}

const DataType* common_type(DataTypes& types, const DataType& a, const DataType& b) {
    // Scalar is in the order of C's ranks.
    const Scalar scalar = std::max({a.scalar, b.scalar, Scalar::Int});
    const bool is_longest = a.spelling.ends_with("long long") || b.spelling.ends_with("long long");
    return is_longest && !is_floating(scalar) ? long_long(types, scalar) : types.of(scalar);
}

Expr convert(Unit& unit, Expr expr, const DataType* type) {
    // Slides pass an object by its name.
    if (unit.is_level() && expr.type->is(Kind::Object) && type->is(Kind::Pointer)) {
        const DataType* pointer = unit.types.pointer_to(expr.type);
        expr = take_address(unit, std::move(expr), pointer);
    }
    expr = with_room_checked(unit, as_value(unit, std::move(expr)), *type);
    const DataType& from = *expr.type;
    const auto mismatch = [&] {
        return fmt::format("this is a '{}' where '{}' is needed", from.text(), type->text());
    };
    const bool mixes = from.is(Kind::Pointer) != type->is(Kind::Pointer);
    if (from.is_scalar() != type->is_scalar() || (!from.is_scalar() && !compatible(from, *type)) ||
        (mixes && (is_floating(from.scalar) || is_floating(type->scalar))))
        throw SourceError(expr.span, mismatch(), "pass or assign the right type");
    if (mixes && from.is(Kind::Pointer)) {
        if (unit.is_level()) reject_bare_name(unit, expr);
        if (type->scalar != Scalar::Bool)
            unit.complain(expr.span, mismatch(), "for what it points to, put '*' before it");
    } else if (mixes && !is_null(expr)) {
        unit.complain(expr.span, mismatch(), "for its address, put '&' before it");
    } else if (!mixes && from.is(Kind::Pointer) && from.inner->is(Kind::Object) &&
               type->inner->is(Kind::Object) && unit.is_level() &&
               (from.inner->primitive != type->inner->primitive ||
                from.inner->qualifiers != type->inner->qualifiers)) {
        throw SourceError(expr.span, "this points to another kind of object than is needed",
                          "declare the pointer with the same words as the object");
    }
    complain_unless_it_fits(unit, expr, *type);
    return type->is_scalar() ? cast(std::move(expr), type) : std::move(expr);
}

}  // namespace interleave::lang::check
