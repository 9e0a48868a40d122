#include "lang/lower/memory.hpp"

#include <fmt/format.h>

#include <optional>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/ops.hpp"
#include "lang/program/op_text.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::lang::lower {
namespace {

/// A larger struct is copied by a loop.
constexpr std::uint32_t kMostPiecesInLine = 12;

Scalar piece_of_size(std::uint32_t bytes) {
    if (bytes <= 2) return bytes == 1 ? Scalar::Char : Scalar::Short;
    return bytes == 4 ? Scalar::Int : Scalar::Long;
}

}  // namespace

Target target_at(const Draft& draft, Operand pointer, std::uint32_t offset, const DataType* type,
                 Span span) {
    Target target{Target::Kind::Indirect, type, span};
    target.order = type->qualifiers.is_atomic ? Order::SequentiallyConsistent : Order::Plain;
    target.place = {{}, offset, pointer};
    const Local* local = pointer.kind == Operand::Kind::Local ? &draft.out.local(pointer) : nullptr;
    if (local != nullptr && local->is_addressed)
        target.name = part_name(local->name, *local->declared, offset, type->is_aggregate());
    return target;
}

Place place_of(Draft& draft, const Target& target) {
    if (target.kind != Target::Kind::Indirect) return target.place;
    Program& program = draft.program;
    const DataType& type = *target.type;
    const auto [known, is_new] = draft.unit.indirect_variables.try_emplace(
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

Operand address_of(Draft& draft, const Target& target) {
    return advance(draft, target.place.index, Operand::constant(target.place.offset),
                   Operand::constant(1), 0, target.span);
}

Operand load(Draft& draft, const Target& source) {
    if (source.kind == Target::Kind::Slot) return source.local;
    const Operand result = draft.out.new_register(source.type->scalar, source.span);
    if (source.kind == Target::Kind::Element) {
        Op& op = emit(draft, OpCode::LocalLoad, source.span);
        op.a = source.local;
        op.target.index = source.place.index;
        op.extent = source.length;
    } else if (draft.transaction) {
        allow_retry(draft,
                    emit_on(draft, OpCode::TransactionLoad, place_of(draft, source), source.span));
    } else {
        emit_on(draft, OpCode::Load, place_of(draft, source), source.span).order = source.order;
    }
    return draft.out.ops().back().result = result;
}

void store(Draft& draft, const Target& target, Operand value, Span span) {
    if (target.kind == Target::Kind::Slot) return move(draft, target.local, value, span);
    if (target.kind == Target::Kind::Element) {
        Op& op = emit(draft, OpCode::LocalStore, span);
        op.a = target.local;
        op.b = value;
        op.target.index = target.place.index;
        op.extent = target.length;
        return;
    }
    Op& op = emit_on(draft, draft.transaction ? OpCode::TransactionStore : OpCode::Store,
                     place_of(draft, target), span);
    op.a = value;
    op.order = target.order;
    op.drains = !draft.transaction && target.order == Order::SequentiallyConsistent;
}

void copy(Draft& draft, const Target& to, const Target* from, Span span) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    const std::uint32_t size = to.type->alignment();
    const std::uint32_t pieces = to.type->size() / size;
    const DataType* piece = draft.program.types->of(piece_of_size(size));
    const auto copy_piece = [&](Operand number) {
        const std::uint32_t busy = draft.out.around.used_registers;
        const auto part = [&](const Target& whole) {
            const auto skipped =
                static_cast<std::uint32_t>(number.is_constant() ? number.value * size : 0);
            Target one = target_at(draft,
                                   number.is_constant() ? whole.place.index
                                                        : advance(draft, whole.place.index, number,
                                                                  Operand::constant(size), 0, span),
                                   whole.place.offset + skipped, piece, span);
            if (number.is_constant() && !whole.name.empty() && !whole.name.starts_with('*'))
                one.name = part_name(whole.name, *whole.type, skipped, false);
            return one;
        };
        const Operand value = from != nullptr ? load(draft, part(*from)) : Operand::constant(0);
        store(draft, part(to), value, span);
        draft.out.around.used_registers = busy;
    };
    if (pieces <= kMostPiecesInLine) {
        for (std::uint32_t i = 0; i < pieces; ++i) copy_piece(Operand::constant(i));
        return;
    }
    // It is the library's work in C too, and so one Step.
    const std::optional<Span> outer = draft.out.around.library_call;
    draft.out.around.library_call = outer.value_or(span);
    const Operand number = copy_to_register(draft, Operand::constant(0), span);
    const Label again = draft.out.new_label();
    const Label done = draft.out.new_label();
    draft.out.place(again);
    copy_piece(number);
    move(draft, number,
         compute(draft, Operator::Add, number, Operand::constant(1), free_from + 1, span), span);
    branch(draft, Operator::Less, number, Operand::constant(pieces), span, again, done);
    draft.out.place(done);
    draft.out.around.library_call = outer;
    draft.out.around.used_registers = free_from;
}

}  // namespace interleave::lang::lower
