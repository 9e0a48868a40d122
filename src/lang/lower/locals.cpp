#include "lang/lower/locals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/ops.hpp"

namespace interleave::lang::lower {
namespace {

constexpr std::uint32_t kLinuxStackBytes = 8U << 20U;

Local local_for(const Declaration& declaration, bool is_library) {
    Local local;
    local.name = declaration.name;
    local.declared = declaration.type;
    local.span = declaration.span;
    local.is_addressed = declaration.is_addressed;
    local.is_array = !local.is_addressed && declaration.type->is(Kind::Array);
    local.length = local.is_array ? *declaration.type->length : 1;
    local.scalar = local.is_addressed ? Scalar::Pointer : declaration.type->element().scalar;
    local.is_hidden = is_library || local.name.starts_with("__") || local.name.empty();
    if (local.name.starts_with("__")) local.name.erase(0, 2);
    return local;
}

Operand unset_local(Draft& draft, const Declaration& local, Scalar scalar) {
    if (!local.result_of.empty())
        return unset(draft, {Origin::Kind::Result, std::string(local.result_of), local.span},
                     scalar);
    if (local.has_initializer || local.name.starts_with("__")) return Operand::constant(0, scalar);
    return unset(draft, {Origin::Kind::Local, std::string(local.name), local.span}, scalar);
}

void lower_lengths(Draft& draft, const Declaration& declaration) {
    const std::uint32_t free_from = draft.out.around.used_registers;
    for (const checked::VariableLength& length : declaration.lengths) {
        const Operand value = lower_value(draft, length.value);
        draft.bound.lengths[length.id] = declare_hidden(draft, value, length.value.span);
        draft.out.around.used_registers = free_from;
    }
}

Op& emit_allocation(Draft& draft, const Declaration& declaration) {
    const Span span = declaration.span;
    const auto [site, is_new] = draft.unit.stack_sites.try_emplace(&declaration);
    if (is_new) {
        const Local local = local_for(declaration, draft.in_library());
        Site made{Site::Kind::Stack, local.name, declaration.type, span};
        made.is_private = !declaration.escapes;
        made.is_hidden = local.is_hidden;
        if (draft.is_users_c() && declaration.type->size() >= kLinuxStackBytes)
            draft.program.warnings.push_back(
                {span,
                 fmt::format("'{}' is larger than the 8 MiB that Linux gives a stack; make it "
                             "static, or use malloc",
                             local.name)});
        site->second = draft.program.add_site(std::move(made));
    }
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Operand size = size_in_bytes(draft, *declaration.type, span);
    draft.out.around.used_registers = free_from;
    Op& op = emit(draft, OpCode::Allocate, span);
    op.a = size;
    if (declaration.is_local) op.b = unset_local(draft, declaration, Scalar::Long);
    op.extent = static_cast<std::uint32_t>(site->second);
    return op;
}

void make_block(Draft& draft, const Declaration& declaration) {
    const Span span = declaration.span;
    // Until its declaration is reached, an array of variable length has no size.
    const bool waits = declaration.is_made_early && declaration.type->is_variable();
    Op& op = waits ? emit(draft, OpCode::Compute, span) : emit_allocation(draft, declaration);
    if (waits) op.a = Operand::constant(0, Scalar::Pointer);
    op.only_prepares = waits;
    op.result = draft.bound.locals[&declaration] =
        draft.out.new_local(local_for(declaration, draft.in_library()), span);
    OpenBlock& block =
        draft.blocks.emplace_back(OpenBlock{OpenBlock::Kind::Memory, draft.out.around});
    block.target.local = op.result;
}

}  // namespace

Operand unset(Draft& draft, Origin origin, Scalar scalar) {
    return Operand::constant(draft.is_users_c() ? draft.program.add_origin(std::move(origin)) : 0,
                             scalar);
}

Operand unset_result(Draft& draft, const Function& function) {
    const Scalar scalar = function.type->inner->scalar;
    if (function.in_library || &function == draft.unit.file.main)
        return Operand::constant(0, scalar);
    return unset(draft, {Origin::Kind::Result, std::string(function.name), function.name_span},
                 scalar);
}

Operand declare_with(Draft& draft, const Declaration& declaration, Operand value, Span span) {
    const Local declared = local_for(declaration, draft.in_library());
    value = convert(draft, value, declared.scalar, span);
    // The op comes first: a local is not in scope, and so is zero, until it has been set.
    Op* op = draft.out.producer_of(value);
    if (declared.is_array) {
        op = &emit(draft, OpCode::LocalFill, span);
        op->b = value;
    } else if (op == nullptr) {
        op = &draft.out.emit_copy(value, span);
    }
    const Operand local = draft.out.new_local(declared, span);
    if (declared.is_array) {
        op->a = local;
        op->extent = declared.length;
    } else {
        op->result = local;
    }
    return local;
}

Operand declare_hidden(Draft& draft, Operand value, Span span) {
    const Declaration hidden{"__value", span, draft.program.types->of(value.scalar)};
    return declare_with(draft, hidden, value, span);
}

Operand receive(Draft& draft, const Declaration* parameter, Span span) {
    if (parameter != nullptr && !parameter->is_addressed)
        return draft.out.new_local(local_for(*parameter, draft.in_library()), span);
    Local hidden;
    hidden.name = "argument";
    hidden.scalar = parameter != nullptr ? scalar_of(*parameter->type) : Scalar::Pointer;
    hidden.is_hidden = true;
    return draft.out.new_local(hidden, span);
}

std::vector<Operand> receive_all(Draft& draft, const Function& function, Span span) {
    std::vector<Operand> slots;
    slots.reserve(function.parameters.size());
    for (const Declaration* parameter : function.parameters)
        slots.push_back(receive(draft, parameter, span));
    return slots;
}

Operand borrow(Draft& draft, const Declaration& local) {
    return draft.out.new_local(local_for(local, false), local.span);
}

Operand size_in_bytes(Draft& draft, const DataType& type, Span span) {
    if (!type.is_variable()) return Operand::constant(type.size(), Scalar::UnsignedLong);
    if (type.variable_length && !draft.bound.lengths.contains(*type.variable_length)) {
        throw SourceError(span, "the length of this array is not known here",
                          "pass the length, and use a pointer");
    }
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Operand each = size_in_bytes(draft, *type.inner, span);
    return compute(draft, Operator::Multiply, each,
                   type.length ? Operand::constant(*type.length)
                               : draft.bound.lengths.at(*type.variable_length),
                   free_from, span);
}

void make_owned_blocks(Draft& draft, const Stmt& statement) {
    for (const Declaration* local : statement.owned) {
        if (local->is_addressed) make_block(draft, *local);
    }
}

void fill_block(Draft& draft, const Declaration& declaration) {
    const Span span = declaration.span;
    const std::uint32_t free_from = draft.out.around.used_registers;
    const Operand pointer = draft.bound.locals.at(&declaration);
    const bool is_whole =
        declaration.initials.size() == 1 && declaration.initials[0].type == declaration.type;
    if (declaration.is_made_early && declaration.has_initializer && !is_whole)
        copy(draft, target_at(draft, pointer, 0, declaration.type, span), nullptr, span);
    for (const checked::Initial& initial : declaration.initials) {
        const Operand value =
            lower_value_for(draft, initial.value, {initial.type, declaration.name});
        const std::uint32_t end = declaration.fills ? declaration.type->size() : initial.offset + 1;
        for (std::uint32_t offset = initial.offset; offset < end;
             offset += std::max(initial.type->size(), 1U)) {
            Target part = target_at(draft, pointer, offset, initial.type, span);
            if (initial.type->is(Kind::Object)) {
                if (!value.is_constant() || value.value != 0)
                    emit_on(draft, OpCode::Initialise, place_of(draft, part), span).a = value;
            } else if (initial.type->is(Kind::Record)) {
                const Target from = target_at(draft, value, 0, initial.type, initial.value.span);
                copy(draft, part, &from, span);
            } else {
                part.order = Order::Plain;
                store(draft, part, convert(draft, value, initial.type->scalar, span), span);
            }
        }
        draft.out.around.used_registers = free_from;
    }
}

void lower_declaration(Draft& draft, const Declaration& declaration) {
    lower_lengths(draft, declaration);
    if (!declaration.is_local) return;
    const Span span = declaration.span;
    if (declaration.is_addressed) {
        if (!declaration.is_made_early) {
            make_block(draft, declaration);
        } else if (declaration.type->is_variable()) {
            emit(draft, OpCode::Release, span).a = draft.bound.locals.at(&declaration);
            emit_allocation(draft, declaration).result = draft.bound.locals.at(&declaration);
        }
        return fill_block(draft, declaration);
    }
    const std::vector<checked::Initial>& initials = declaration.initials;
    const std::uint32_t free_from = draft.out.around.used_registers;
    const bool lists_elements = declaration.type->is(Kind::Array) && !declaration.fills;
    const Scalar scalar = declaration.type->element().scalar;
    const Operand first =
        initials.empty() || lists_elements
            ? unset_local(draft, declaration, scalar)
            : lower_value_for(draft, initials[0].value, {declaration.type, declaration.name});
    const Operand local = draft.bound.locals[&declaration] =
        declare_with(draft, declaration, first, span);
    draft.out.ops().back().only_prepares = !declaration.has_initializer && !draft.in_library();
    for (std::size_t i = 0; lists_elements && i < initials.size(); ++i) {
        const Operand value = convert(draft, lower_value(draft, initials[i].value), scalar, span);
        Op& op = emit(draft, OpCode::LocalStore, initials[i].value.span);
        op.a = local;
        op.b = value;
        op.target.index = Operand::constant(initials[i].offset / size_of(scalar));
        op.extent = *declaration.type->length;
        draft.out.around.used_registers = free_from;
    }
    draft.out.around.used_registers = free_from;
}

void bind_parameters(Draft& draft, const Function& function, std::span<const Operand> arguments) {
    for (std::size_t i = 0; i < function.parameters.size(); ++i) {
        const Declaration& parameter = *function.parameters[i];
        const Span span = parameter.span;
        draft.bound.locals[&parameter] = arguments[i];
        lower_lengths(draft, parameter);
        if (!parameter.is_addressed) continue;
        make_block(draft, parameter);
        const Target own =
            target_at(draft, draft.bound.locals.at(&parameter), 0, parameter.type, span);
        const Target passed = target_at(draft, arguments[i], 0, parameter.type, span);
        parameter.type->is_scalar() ? store(draft, own, arguments[i], span)
                                    : copy(draft, own, &passed, span);
    }
    make_owned_blocks(draft, *function.body);
    draft.function.body_blocks = draft.blocks.size();
}

}  // namespace interleave::lang::lower
