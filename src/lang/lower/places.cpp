// Reading and writing places: slots, named variables, and what pointers point to.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "lang/lower/lowering.hpp"
#include "lang/program/op_text.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

namespace {

/// A larger struct is copied by a loop.
constexpr std::uint32_t kMostPiecesInLine = 12;

bool assigns(const Expr& expr) {
    return expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix ||
           expr.kind == ExprKind::Place || expr.kind == ExprKind::Statements ||
           expr.kind == ExprKind::AtomicCall || std::ranges::any_of(expr.operands, assigns);
}

Scalar piece_of_size(std::uint32_t bytes) {
    if (bytes <= 2) return bytes == 1 ? Scalar::Char : Scalar::Short;
    return bytes == 4 ? Scalar::Int : Scalar::Long;
}

}  // namespace

bool assigns_after(const Expr& parent, std::size_t i) {
    return std::any_of(parent.operands.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                       parent.operands.end(), assigns);
}

Lowering::Target Lowering::target_at(Operand pointer, std::uint32_t offset, const DataType* type,
                                     Span span) const {
    Target target{Target::Kind::Indirect, type, span};
    target.order = type->qualifiers.is_atomic ? Order::SequentiallyConsistent : Order::Plain;
    target.place = {{}, offset, pointer};
    const Local* local = pointer.kind == Operand::Kind::Local ? &out_.local(pointer) : nullptr;
    if (local != nullptr && local->is_addressed)
        target.name = part_name(local->name, *local->declared, offset, type->is_aggregate());
    return target;
}

Operand Lowering::advance(Operand pointer, Operand count, Operand size, std::uint32_t bound,
                          Span span) {
    if (count.is_constant() && size.is_constant() &&
        (bound == 0 || static_cast<std::uint64_t>(count.value) < bound)) {
        if (count.value == 0) return pointer;
        if (pointer.is_constant())
            return Operand::constant(advanced(pointer.value, count.value, size.value),
                                     Scalar::Pointer);
    }
    const Operand result = out_.new_register(Scalar::Pointer, span);
    Op& op = emit(OpCode::Index, span);
    op.result = result;
    op.a = pointer;
    op.target.index = count;
    op.b = size;
    op.extent = bound;
    return result;
}

Lowering::Target Lowering::lower_place(const Expr& expr, bool is_at_risk) {
    const auto kept = [&](const Expr& part) {
        const Operand value = lower_value(part);
        const bool may_change =
            value.kind == Operand::Kind::Local && !out_.local(value).is_addressed;
        return is_at_risk && may_change ? copy_to_register(value, expr.span) : value;
    };
    Target target{Target::Kind::Shared, expr.type, expr.span};
    if (expr.kind == ExprKind::Indirect) {
        const Expr& pointer = expr.operands[0];
        const auto offset = static_cast<std::uint32_t>(expr.value);
        if (pointer.kind == ExprKind::Local && pointer.local->is_place) {
            target = places_.at(pointer.local);
            target.place.offset += offset;
            if (!target.type->is(DataType::Kind::Object) || !expr.type->is(DataType::Kind::Object))
                target.type = expr.type;
            return target;
        }
        target = target_at(kept(pointer), offset, expr.type, expr.span);
    } else if (expr.kind == ExprKind::Local && expr.local->is_addressed) {
        Operand pointer = locals_.at(expr.local);
        if (!expr.operands.empty()) {
            pointer = advance(pointer, lower_value(expr.operands[0]),
                              size_of(*expr.type, expr.span), *expr.local->type->length, expr.span);
        }
        target = target_at(pointer, 0, expr.type, expr.span);
    } else {
        target.place = {expr.variable, 0,
                        expr.operands.empty() ? Operand{} : kept(expr.operands[0])};
        if (expr.type->qualifiers.is_atomic) target.order = Order::SequentiallyConsistent;
        if (expr.kind == ExprKind::Local) {
            target.kind = expr.operands.empty() ? Target::Kind::Slot : Target::Kind::Element;
            target.local = locals_.at(expr.local);
            target.length = expr.local->type->length.value_or(1);
        }
    }
    if (expr.order != Order::Plain) target.order = expr.order;
    if (target.kind == Target::Kind::Indirect && !in_library() && !out_.is_whole_macro(expr.span)) {
        target.name = single_line(context_.program.source.text(expr.span));
        // A pointer that was passed where its object is meant.
        if (expr.kind == ExprKind::Indirect && expr.operands[0].span == expr.span &&
            expr.operands[0].kind != ExprKind::Constant &&
            expr.operands[0].kind != ExprKind::OwnBlock &&
            expr.operands[0].kind != ExprKind::Element)
            target.name.insert(0, "*");
    }
    return target;
}

Lowering::Target Lowering::lower_target(const Expr& parent, std::size_t i) {
    return lower_place(parent.operands[i], assigns_after(parent, i));
}

Place Lowering::place_of(const Target& target) {
    if (target.kind != Target::Kind::Indirect) return target.place;
    Program& program = context_.program;
    const DataType& type = *target.type;
    const auto [known, is_new] = context_.indirect_variables.try_emplace(
        fmt::format("{} {} {} {} {} {}", index_of(type.primitive), index_of(type.scalar),
                    type.qualifiers.weak, type.qualifiers.fifo, type.qualifiers.inheriting,
                    target.name),
        id_at<VariableId>(program.variables.size()));
    if (is_new) {
        Variable& variable = program.variables.emplace_back();
        variable.name = target.name;
        variable.type = type.primitive;
        variable.scalar = type.scalar;
        variable.declared = &type;
        variable.qualifiers = type.qualifiers;
        variable.span = target.span;
        variable.is_indirect = true;
        program.has_settings = program.has_settings || is_object(variable.type);
    }
    return {known->second, target.place.offset, target.place.index};
}

Operand Lowering::address_of(const Target& target) {
    return advance(target.place.index, Operand::constant(target.place.offset), Operand::constant(1),
                   0, target.span);
}

Operand Lowering::lower_address(const Expr& place) {
    if (place.kind != ExprKind::Local || place.operands.empty())
        return address_of(lower_place(place));
    // With no bound, since one past the end may be pointed to.
    return advance(locals_.at(place.local), lower_value(place.operands[0]),
                   size_of(*place.type, place.span), 0, place.span);
}

Operand Lowering::load(const Target& source) {
    if (source.kind == Target::Kind::Slot) return source.local;
    const Operand result = out_.new_register(source.type->scalar, source.span);
    if (source.kind == Target::Kind::Element) {
        Op& op = emit(OpCode::LocalLoad, source.span);
        op.a = source.local;
        op.target.index = source.place.index;
        op.extent = source.length;
    } else if (retry_) {
        Op& op = emit_on(OpCode::TransactionLoad, place_of(source), source.span);
        op.b = saved_locals_;
        op.extent = saved_count_;
        out_.set_alternative(*retry_);
    } else {
        emit_on(OpCode::Load, place_of(source), source.span).order = source.order;
    }
    return out_.ops().back().result = result;
}

void Lowering::store(const Target& target, Operand value, Span span) {
    if (target.kind == Target::Kind::Slot) return move(target.local, value, span);
    if (target.kind == Target::Kind::Element) {
        Op& op = emit(OpCode::LocalStore, span);
        op.a = target.local;
        op.b = value;
        op.target.index = target.place.index;
        op.extent = target.length;
        return;
    }
    Op& op = emit_on(retry_ ? OpCode::TransactionStore : OpCode::Store, place_of(target), span);
    op.a = value;
    op.order = target.order;
    op.drains = !retry_ && target.order == Order::SequentiallyConsistent;
}

void Lowering::copy(const Target& to, const Target* from, Span span) {
    const std::uint32_t free_from = out_.around.used_registers;
    const std::uint32_t size = to.type->alignment();
    const std::uint32_t pieces = to.type->size() / size;
    const DataType* piece = context_.program.types->of(piece_of_size(size));
    const auto copy_piece = [&](Operand number) {
        const std::uint32_t busy = out_.around.used_registers;
        const auto part = [&](const Target& whole) {
            const auto skipped =
                static_cast<std::uint32_t>(number.is_constant() ? number.value * size : 0);
            Target one = target_at(number.is_constant() ? whole.place.index
                                                        : advance(whole.place.index, number,
                                                                  Operand::constant(size), 0, span),
                                   whole.place.offset + skipped, piece, span);
            if (number.is_constant() && !whole.name.empty() && !whole.name.starts_with('*'))
                one.name = part_name(whole.name, *whole.type, skipped, false);
            return one;
        };
        const Operand value = from != nullptr ? load(part(*from)) : Operand::constant(0);
        store(part(to), value, span);
        out_.around.used_registers = busy;
    };
    if (pieces <= kMostPiecesInLine) {
        for (std::uint32_t i = 0; i < pieces; ++i) copy_piece(Operand::constant(i));
        return;
    }
    // It is the library's work in C too, and so one Step.
    const std::optional<Span> outer = out_.around.library_call;
    out_.around.library_call = outer.value_or(span);
    const Operand number = copy_to_register(Operand::constant(0), span);
    const Label again = out_.new_label();
    const Label done = out_.new_label();
    out_.place(again);
    copy_piece(number);
    move(number, compute(Operator::Add, number, Operand::constant(1), free_from + 1, span), span);
    branch(Operator::Less, number, Operand::constant(pieces), span, again, done);
    out_.place(done);
    out_.around.library_call = outer;
    out_.around.used_registers = free_from;
}

}  // namespace interleave::lang
