// Expressions that name a place in memory, and their addresses.

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/check/members.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

namespace {

/// The local that a place is a part of, if it is reached with no pointer.
ast::Declaration* local_under(const Expr& place) {
    if (place.kind == ExprKind::Local) return place.local;
    if (place.kind != ExprKind::Indirect && place.kind != ExprKind::Element)
        return place.kind == ExprKind::FunctionCall || place.kind == ExprKind::PointerCall
                   ? place.local
                   : nullptr;
    const Expr& whole = place.operands[0];
    return whole.type->is_aggregate() || whole.kind == ExprKind::Element ? local_under(whole)
                                                                         : nullptr;
}

Expr make_indirect(Expr pointer, const DataType* type, const Expr& as) {
    Expr place = ast::make_node(ExprKind::Indirect, as.span, std::move(pointer));
    place.name = as.name;
    place.type = type;
    return place;
}

}  // namespace

Expr Checker::size_expression(const DataType& type, Span span) {
    if (!type.is(Kind::Void) && !type.is(Kind::Function)) require_complete(type, span);
    Expr size = ast::make_constant(type.size(), span, types_.of(Scalar::UnsignedLong));
    if (type.is_variable()) {
        size.kind = ExprKind::SizeOf;
        size.measured = &type;
    }
    return size;
}

void Checker::check_string(Expr& expr) {
    const DataType* letter = types_.of(expr.letter);
    std::string_view text = expr.name.text;
    const auto length = static_cast<std::uint32_t>(text.size() / letter->size() + 1);
    // The machine adds only one byte of the terminator.
    if (letter->size() > 1) text = file_.texts.emplace_back(text).append(letter->size() - 1, '\0');
    const auto [entry, is_new] = string_numbers_.emplace(text, program_.strings.size());
    if (is_new) program_.strings.emplace_back(text);
    const Word pointer = pointer_to(block_at(kStringSite, {}, entry->second));
    expr.name = {};
    expr = make_indirect(ast::make_constant(pointer, expr.span, types_.of(Scalar::Pointer)),
                         types_.array_of(letter, length), expr);
}

void Checker::check_member(Expr& expr) {
    Expr& whole = expr.operands[0];
    const std::optional<VariableId> monitor = monitor_named_by(whole);
    if (monitor && !monitor_scopes_.at(*monitor).functions.contains(expr.name.text))
        return resolve_member(expr, *monitor);
    const bool is_unknown = whole.kind == ExprKind::Identifier && find_value(whole.name) == nullptr;
    if (!monitor && !(is_level() && is_unknown)) check_expression(whole);
    // `s.signal;`
    if (is_level() &&
        (whole.type == nullptr || whole.type->is(Kind::Object) || whole.type->is(Kind::Number))) {
        expr.kind = ExprKind::MethodCall;
        return check_call(expr);
    }
    if (is_level() && whole.type->is(Kind::Array) && whole.type->length &&
        expr.name.text == "length") {
        expr = ast::make_constant(*whole.type->length, expr.span, types_.of(Scalar::Int));
        return;
    }
    if (whole.type->is(Kind::Record)) require_complete(*whole.type, whole.span);
    const Member member = member_named(*whole.type, expr.name);
    const Qualifiers outer = whole.type->qualifiers;
    expr.type = member.type->holds_objects() ? member.type : types_.qualified(member.type, outer);
    expr.kind = ExprKind::Indirect;
    expr.value = member.offset;
    if (whole.kind != ExprKind::Indirect) return;
    expr.value += whole.value;
    ast::lift(whole);
}

void Checker::check_index(Expr& expr) {
    Expr& base = expr.operands[0];
    Expr& index = expr.operands[1];
    check_expression(base);
    check_expression(index);
    if (base.type->is(Kind::Number) &&
        (index.type->is(Kind::Array) || index.type->is(Kind::Pointer)))
        std::swap(base, index);
    if (!base.type->is(Kind::Array) && !base.type->is(Kind::Pointer)) {
        throw SourceError(
            expr.span,
            fmt::format("'{}' is not an array", single_line(program_.source.text(base.span))),
            "remove the index, or declare it with a size");
    }
    check_integer(index);
    const DataType& whole = *base.type;
    const bool has_elements =
        whole.is(Kind::Array) && !whole.inner->is_aggregate() &&
        (base.kind == ExprKind::Shared || (base.kind == ExprKind::Local && !whole.is_variable()));
    if (has_elements) {
        base.operands.push_back(std::move(index));
        base.span = expr.span;
        base.type = whole.inner;
        return ast::lift(expr);
    }
    require_complete(*whole.inner, expr.span);
    expr.name = base.name;
    Expr element = ast::make_node(ExprKind::Element, expr.span, std::move(base), std::move(index),
                                  size_expression(*whole.inner, expr.span));
    element.type = types_.pointer_to(whole.inner);
    // An array of one, at the end of a struct, was the old way to write a flexible one.
    element.extent = whole.length.value_or(0) > 1 ? *whole.length : 0;
    expr = make_indirect(std::move(element), whole.inner, expr);
}

void Checker::check_indirect(Expr& expr) {
    Expr& pointer = expr.operands[0];
    check_value(pointer);
    if (!pointer.type->is(Kind::Pointer)) {
        throw SourceError(
            pointer.span, fmt::format("this is a '{}', not a pointer", pointer.type->text()),
            pointer.type->is(Kind::Record) ? "for a member, write '.'" : "remove the '*'");
    }
    if (pointer.type->inner->is(Kind::Function)) return ast::lift(expr);
    expr.type = pointer.type->inner;
}

void Checker::take_address(Expr& place, const DataType* pointer) {
    const Span span = place.span;
    if (ast::Declaration* local = local_under(place); local != nullptr && !at_.is_unevaluated)
        local->is_addressed = local->escapes = true;
    if (place.kind == ExprKind::Constant && place.local != nullptr) {
        place =
            ast::make_constant(address_of(Constant{place.value, place.type, place.local}), span);
    } else if (place.kind == ExprKind::Shared) {
        Expr start = ast::make_constant(address_of(place.variable, span), span, pointer);
        place = place.operands.empty() ? std::move(start)
                                       : ast::make_node(ExprKind::Element, span, std::move(start),
                                                        std::move(place.operands[0]),
                                                        size_expression(*place.type, span));
    } else if (place.kind == ExprKind::Indirect || place.kind == ExprKind::Local) {
        // One past the end may be pointed to.
        if (place.kind == ExprKind::Indirect && place.operands[0].kind == ExprKind::Element &&
            pointer->inner == place.type)
            place.operands[0].extent = 0;
        place = ast::make_node(ExprKind::AddressOf, span, std::move(place));
    } else {
        throw SourceError(span, "this is a value, and has no address",
                          "put it in a variable first");
    }
    place.type = pointer;
}

void Checker::check_address(Expr& expr) {
    const Span span = expr.span;
    ast::lift(expr);
    check_expression(expr);
    if (expr.kind != ExprKind::Constant || expr.function == nullptr)
        take_address(expr, types_.pointer_to(expr.type));
    expr.span = span;
}

void Checker::check_assignable(Expr& expr) {
    check_expression(expr);
    const std::string text = single_line(program_.source.text(expr.span));
    const bool is_place = expr.kind == ExprKind::Shared || expr.kind == ExprKind::Local ||
                          expr.kind == ExprKind::Indirect;
    if ((!is_place && !expr.name.text.empty() && expr.kind != ExprKind::FunctionCall) ||
        (is_place && expr.type->qualifiers.is_const)) {
        throw SourceError(expr.span, fmt::format("'{}' is a constant", text),
                          "copy it into a variable, and change that");
    }
    if (!is_place) {
        throw SourceError(expr.span, "expected a variable here",
                          "write a name, or one element of an array");
    }
    if (expr.type->is(Kind::Array)) {
        throw SourceError(expr.span, fmt::format("'{}' is an array", text),
                          fmt::format("choose an element: {}[0]", text));
    }
    require_complete(*expr.type, expr.span);
    if (expr.kind == ExprKind::Local) expr.local->is_assigned = true;
}

}  // namespace interleave::lang
