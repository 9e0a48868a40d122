#include "lang/check/places.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <utility>

#include "lang/check/calls.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/members.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/check/types.hpp"

namespace interleave::lang::check {
namespace {

/// The local that a place is a part of, if it is reached with no pointer.
Declaration* local_under(const Expr& place) {
    const auto under = [](const Expr& whole) {
        return whole.type->is_aggregate() || whole.node.is<checked::Element>() ? local_under(whole)
                                                                               : nullptr;
    };
    if (const auto* part = place.node.as<checked::Indirect>()) return under(*part->pointer);
    if (const auto* part = place.node.as<checked::Element>()) return under(*part->start);
    if (const auto* call = place.node.as<checked::FunctionCall>()) return call->result;
    if (const auto* call = place.node.as<checked::PointerCall>()) return call->result;
    return local_of(place);
}

/// Where the index goes, for an array whose elements can be named without an address.
checked::Box<Expr>* index_in(Expr& array) {
    if (!array.type->is(Kind::Array) || array.type->inner->is_aggregate()) return nullptr;
    if (auto* shared = array.node.as<checked::Shared>()) return &shared->index;
    auto* local = array.node.as<checked::Local>();
    return local != nullptr && !array.type->is_variable() ? &local->index : nullptr;
}

}  // namespace

Expr size_of_type(Unit& unit, const DataType& type, Span span) {
    if (!type.is(Kind::Void) && !type.is(Kind::Function)) require_complete(type, span);
    Expr size = make_constant(type.size(), span, unit.types.of(Scalar::UnsignedLong));
    if (type.is_variable()) size.node = checked::SizeOf{&type};
    return size;
}

Expr check_string(Unit& unit, std::string_view bytes, Scalar letter, Span span) {
    const std::uint32_t width = size_of(letter);
    const auto length = static_cast<std::uint32_t>(bytes.size() / width + 1);
    // The machine adds only one byte of the terminator.
    if (width > 1) bytes = unit.texts.emplace_back(bytes).append(width - 1, '\0');
    return {checked::Indirect{make_constant(unit.storage.address_of_string(bytes), span,
                                            unit.types.of(Scalar::Pointer))},
            span, unit.types.array_of(unit.types.of(letter), length)};
}

Expr member_of(Unit& unit, Expr whole, const ast::Name& name, Span span) {
    const DataType& outer = *whole.type;
    if (unit.is_level() && outer.is(Kind::Array) && outer.length && name.text == "length")
        return make_constant(*outer.length, span, unit.types.of(Scalar::Int));
    if (outer.is(Kind::Record)) require_complete(outer, whole.span);
    const Member member = member_named(outer, name);
    const DataType* type = member.type->holds_objects()
                               ? member.type
                               : unit.types.qualified(member.type, outer.qualifiers);
    auto* around = whole.node.as<checked::Indirect>();
    checked::Indirect part =
        around != nullptr ? std::move(*around) : checked::Indirect{std::move(whole)};
    part.offset += member.offset;
    return {std::move(part), span, type, name.text};
}

Expr check_member(Unit& unit, const ast::Expr& written) {
    const ast::Expr& whole = written.operands[0];
    const std::optional<VariableId> monitor = monitor_named_by(unit, whole);
    if (monitor && !unit.monitor_scopes.at(*monitor).functions.contains(written.name.text))
        return check_monitor_member(unit, *monitor, written.name, written.span);
    const auto has_only_methods = [&] {
        if (whole.kind == ExprKind::Identifier && find_value(unit, whole.name) == nullptr)
            return true;
        const DataType& type = *look_ahead(unit, whole).type;
        return type.is(Kind::Object) || type.is(Kind::Number);
    };
    // `s.signal;`
    if (monitor || (unit.is_level() && has_only_methods()))
        return check_method_call(unit, {written.name, written.span, written.operands});
    return member_of(unit, check_expression(unit, whole), written.name, written.span);
}

Expr check_index(Unit& unit, const ast::Expr& written) {
    const Span span = written.span;
    const auto has_elements = [](const Expr& expr) {
        return expr.type->is(Kind::Array) || expr.type->is(Kind::Pointer);
    };
    Expr base = check_expression(unit, written.operands[0]);
    Expr index = check_expression(unit, written.operands[1]);
    if (base.type->is(Kind::Number) && has_elements(index)) std::swap(base, index);
    if (!has_elements(base)) {
        throw SourceError(span, fmt::format("'{}' is not an array", unit.text_of(base.span)),
                          "remove the index, or declare it with a size");
    }
    index = as_integer(unit, std::move(index));
    const DataType& whole = *base.type;
    const std::string_view name = base.name;
    if (checked::Box<Expr>* own = index_in(base)) {
        *own = std::move(index);
        return {std::move(base.node), span, whole.inner, name};
    }
    require_complete(*whole.inner, span);
    // An array of one, at the end of a struct, was the old way to write a flexible one.
    const std::uint32_t bound = whole.length.value_or(0) > 1 ? *whole.length : 0;
    Expr element{checked::Element{std::move(base), std::move(index),
                                  size_of_type(unit, *whole.inner, span), bound},
                 span, unit.types.pointer_to(whole.inner)};
    return {checked::Indirect{std::move(element)}, span, whole.inner, name};
}

Expr dereference(Unit& unit, Expr pointer, Span span) {
    pointer = as_value(unit, std::move(pointer));
    const DataType& type = *pointer.type;
    if (!type.is(Kind::Pointer)) {
        throw SourceError(pointer.span, fmt::format("this is a '{}', not a pointer", type.text()),
                          type.is(Kind::Record) ? "for a member, write '.'" : "remove the '*'");
    }
    if (type.inner->is(Kind::Function)) return pointer;
    return {checked::Indirect{std::move(pointer)}, span, type.inner};
}

Expr take_address(Unit& unit, Expr place, const DataType* pointer) {
    const Span span = place.span;
    const bool is_evaluated = !unit.at.is_unevaluated;
    if (Declaration* local = local_under(place); local != nullptr && is_evaluated)
        local->is_addressed = local->escapes = true;
    if (const auto* constant = place.node.as<checked::Constant>();
        constant != nullptr && constant->declaration != nullptr) {
        return make_constant(unit.storage.address_of(*constant->declaration, constant->value), span,
                             pointer);
    }
    if (auto* shared = place.node.as<checked::Shared>()) {
        Expr start = make_constant(unit.storage.address_of(shared->variable, span, is_evaluated),
                                   span, pointer);
        if (!shared->index) return start;
        return {checked::Element{std::move(start), std::move(shared->index),
                                 size_of_type(unit, *place.type, span)},
                span, pointer};
    }
    if (!is_place(place))
        throw SourceError(span, "this is a value, and has no address",
                          "put it in a variable first");
    // One past the end may be pointed to.
    if (auto* part = place.node.as<checked::Indirect>();
        part != nullptr && pointer->inner == place.type) {
        if (auto* element = part->pointer->node.as<checked::Element>()) element->bound = 0;
    }
    return {checked::AddressOf{std::move(place)}, span, pointer};
}

Expr as_assignable(const Unit& unit, Expr place) {
    if (is_place(place) ? place.type->qualifiers.is_const
                        : !place.name.empty() && !place.node.is<checked::FunctionCall>()) {
        throw SourceError(place.span, fmt::format("'{}' is a constant", unit.text_of(place.span)),
                          "copy it into a variable, and change that");
    }
    if (!is_place(place)) {
        throw SourceError(place.span, "expected a variable here",
                          "write a name, or one element of an array");
    }
    if (place.type->is(Kind::Array)) fail_whole_array(unit.text_of(place.span), place.span);
    require_complete(*place.type, place.span);
    if (Declaration* local = local_of(place)) local->is_assigned = true;
    return place;
}

}  // namespace interleave::lang::check
