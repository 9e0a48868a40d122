#include "lang/check/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "lang/check/calls.hpp"
#include "lang/check/initializers.hpp"
#include "lang/check/members.hpp"
#include "lang/check/names.hpp"
#include "lang/check/operators.hpp"
#include "lang/check/places.hpp"
#include "lang/check/real_sizes.hpp"
#include "lang/check/statements.hpp"
#include "lang/check/types.hpp"

namespace interleave::lang::check {
namespace {

Expr check_number_literal(Unit& unit, const ast::Expr& number) {
    return {
        checked::Constant{number.value}, number.span,
        number.is_long_long ? long_long(unit.types, number.scalar) : unit.types.of(number.scalar),
        number.name.text};
}

Expr check_address(Unit& unit, const ast::Expr& written) {
    Expr address = check_expression(unit, written.operands[0]);
    const auto* constant = address.node.as<checked::Constant>();
    if (constant == nullptr || !constant->is_function) {
        const DataType* pointer = unit.types.pointer_to(address.type);
        address = take_address(unit, std::move(address), pointer);
    }
    address.span = written.span;
    return address;
}

Expr check_cast(Unit& unit, const ast::Expr& written) {
    const DataType* type = type_measured_by(unit, written);
    Expr operand = check_expression(unit, written.operands[0]);
    if (!type->is(Kind::Void)) {
        operand = with_room_checked(unit, as_value(unit, std::move(operand)), *type);
        const DataType& from = *operand.type;
        if (type->is(Kind::Record) && compatible(*type, from)) return operand;
        if (!type->is_scalar() || !from.is_scalar() ||
            (type->is(Kind::Pointer) && is_floating(from.scalar)) ||
            (from.is(Kind::Pointer) && is_floating(type->scalar))) {
            throw SourceError(
                written.span,
                fmt::format("a '{}' cannot be cast to '{}'", from.text(), type->text()),
                "only numbers and pointers can");
        }
    }
    return {checked::Cast{std::move(operand)}, written.span, unit.types.unqualified(type)};
}

Word offset_in(Unit& unit, const DataType* type, std::span<const ast::Expr> designators) {
    Word offset = 0;
    for (const ast::Expr& designator : designators) {
        if (designator.operands.size() > 1)
            throw SourceError(designator.span, "a range has no offset", "give one index");
        if (designator.kind == ExprKind::Index && type->is(Kind::Array)) {
            type = type->inner;
            offset = advanced(offset, as_constant(check_value(unit, designator.operands[0])),
                              type->size());
            continue;
        }
        const Member member = member_named(*type, {designator.name.text, designator.span});
        offset += member.offset;
        type = member.type;
    }
    return offset;
}

Expr check_measure(Unit& unit, const ast::Expr& written) {
    const DataType* type = type_measured_by(unit, written);
    if (written.kind == ExprKind::SizeOf) note_measure(unit, *type, written.span);
    Expr size = size_of_type(unit, *type, written.span);
    if (written.kind == ExprKind::SizeOf) return size;
    return make_constant(written.kind == ExprKind::AlignOf
                             ? type->alignment()
                             : offset_in(unit, type, written.operands),
                         written.span, size.type);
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

Expr check_generic(Unit& unit, const ast::Expr& written) {
    const DataType* type = type_measured_by(unit, written);
    if (type->is(Kind::Array)) type = unit.types.pointer_to(type->inner);
    const ast::Expr* chosen = nullptr;
    for (const ast::Expr& choice : std::span(written.operands).subspan(1)) {
        const DataType* offered = choice.written ? type_measured_by(unit, choice) : nullptr;
        if (offered == nullptr
                ? chosen == nullptr
                : offered->qualifiers == Qualifiers{} && is_chosen_by(*offered, *type))
            chosen = &choice;
    }
    if (chosen != nullptr) return check_expression(unit, chosen->operands[0]);
    throw SourceError(written.span, fmt::format("this has no choice for '{}'", type->text()),
                      "add one, or a default");
}

}  // namespace

Expr check_expression(Unit& unit, const ast::Expr& written) {
    if (auto known = unit.checked_ahead.extract(&written)) return std::move(known.mapped());
    const Span span = written.span;
    const std::span<const ast::Expr> operands = written.operands;
    const NestingGuard guard = unit.nest(span);
    switch (written.kind) {
        case ExprKind::Constant: return check_number_literal(unit, written);
        case ExprKind::String: return check_string(unit, written.name.text, written.scalar, span);
        case ExprKind::Identifier: return check_name(unit, written);
        case ExprKind::Member: return check_member(unit, written);
        case ExprKind::Index: return check_index(unit, written);
        case ExprKind::Indirect:
            return dereference(unit, check_expression(unit, operands[0]), span);
        case ExprKind::AddressOf: return check_address(unit, written);
        case ExprKind::Call:
            return check_call(unit, {written.name, span, operands, written.is_generated});
        case ExprKind::MethodCall: return check_method_call(unit, {written.name, span, operands});
        case ExprKind::PointerCall:
            return check_pointer_call(unit, check_expression(unit, operands[0]),
                                      {{}, span, operands.subspan(1)});
        case ExprKind::Cast: return check_cast(unit, written);
        case ExprKind::Literal: return check_literal(unit, written);
        case ExprKind::Statements: return check_statement_value(unit, written);
        case ExprKind::Task:
        case ExprKind::TeamTask: return check_task(unit, written);
        case ExprKind::SizeOf:
        case ExprKind::AlignOf:
        case ExprKind::OffsetOf: return check_measure(unit, written);
        case ExprKind::Generic: return check_generic(unit, written);
        case ExprKind::Assign:
            if (written.operation != Operator::None) return check_update(unit, written);
            return check_assignment(unit, operands[0], operands[1], span);
        case ExprKind::Postfix: return check_update(unit, written);
        case ExprKind::Conditional: return check_conditional(unit, written);
        case ExprKind::Unary: return check_unary(unit, written);
        case ExprKind::Binary: return check_binary(unit, written);
        case ExprKind::Comma: return check_comma(unit, written);
        case ExprKind::Ordering: return check_ordering(unit, written);
        case ExprKind::Braces:
        case ExprKind::Designated: break;
    }
    throw SourceError(span, "this belongs only among starting values", "write a value here");
}

const Expr& look_ahead(Unit& unit, const ast::Expr& written) {
    Expr checked = check_expression(unit, written);
    return unit.checked_ahead.emplace(&written, std::move(checked)).first->second;
}

}  // namespace interleave::lang::check
