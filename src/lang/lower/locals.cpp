// Locals: slots in the frame, or blocks that a slot points to.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lang/lower/lowering.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::Declaration;
using Kind = DataType::Kind;

namespace {

constexpr std::uint32_t kLinuxStackBytes = 8U << 20U;

Local local_for(const Declaration& declaration, bool is_library) {
    Local local;
    local.name = declaration.name.text;
    local.declared = declaration.type;
    local.span = declaration.name.span;
    local.is_addressed = declaration.is_addressed;
    local.is_array = !local.is_addressed && declaration.type->is(Kind::Array);
    local.length = local.is_array ? *declaration.type->length : 1;
    local.scalar = local.is_addressed ? Scalar::Pointer : declaration.type->element().scalar;
    local.is_hidden = is_library || local.name.starts_with("__") || local.name.empty();
    if (local.name.starts_with("__")) local.name.erase(0, 2);
    return local;
}

}  // namespace

Operand Lowering::declare_with(const Declaration& declaration, Operand value, Span span) {
    const Local declared = local_for(declaration, in_library());
    value = convert(value, declared.scalar, span);
    // The op comes first: a local is not in scope, and so is zero, until it has been set.
    Op* op = out_.producer_of(value);
    if (declared.is_array) {
        op = &emit(OpCode::LocalFill, span);
        op->b = value;
    } else if (op == nullptr) {
        op = &out_.emit_copy(value, span);
    }
    const Operand local = out_.new_local(declared, span);
    if (declared.is_array) {
        op->a = local;
        op->extent = declared.length;
    } else {
        op->result = local;
    }
    return local;
}

Operand Lowering::declare_hidden(Operand value, Span span) {
    Declaration hidden;
    hidden.name = {"__value", span};
    hidden.type = context_.program.types->of(value.scalar);
    return declare_with(hidden, value, span);
}

Operand Lowering::receive(const Declaration* parameter, Span span) {
    if (parameter != nullptr && !parameter->is_addressed)
        return out_.new_local(local_for(*parameter, in_library()), span);
    Local hidden;
    hidden.name = "argument";
    hidden.scalar = parameter != nullptr ? scalar_of(*parameter->type) : Scalar::Pointer;
    hidden.is_hidden = true;
    return out_.new_local(hidden, span);
}

Operand Lowering::borrow(const Declaration& local) {
    return out_.new_local(local_for(local, false), local.name.span);
}

Operand Lowering::size_of(const DataType& type, Span span) {
    if (!type.is_variable()) return Operand::constant(type.size(), Scalar::UnsignedLong);
    if (type.variable_length && !lengths_.contains(*type.variable_length)) {
        throw SourceError(span, "the length of this array is not known here",
                          "pass the length, and use a pointer");
    }
    const std::uint32_t free_from = out_.around.used_registers;
    const Operand each = size_of(*type.inner, span);
    return compute(
        Operator::Multiply, each,
        type.length ? Operand::constant(*type.length) : lengths_.at(*type.variable_length),
        free_from, span);
}

void Lowering::lower_lengths(const Declaration& declaration) {
    const std::uint32_t free_from = out_.around.used_registers;
    for (const ast::VariableLength& length : declaration.lengths) {
        const Operand value = lower_value(length.value);
        lengths_[length.id] = declare_hidden(value, length.value.span);
        out_.around.used_registers = free_from;
    }
}

Op& Lowering::emit_allocation(const Declaration& declaration) {
    const Span span = declaration.name.span;
    const auto [site, is_new] = context_.stack_sites.try_emplace(&declaration);
    if (is_new) {
        const Local local = local_for(declaration, in_library());
        Site made{Site::Kind::Stack, local.name, declaration.type, span};
        made.is_private = !declaration.escapes;
        made.is_hidden = local.is_hidden;
        if (is_users_c() && declaration.type->size() >= kLinuxStackBytes)
            context_.program.warnings.push_back(
                {span,
                 fmt::format("'{}' is larger than the 8 MiB that Linux gives a stack; make it "
                             "static, or use malloc",
                             local.name)});
        site->second = context_.program.add_site(std::move(made));
    }
    const std::uint32_t free_from = out_.around.used_registers;
    const Operand size = size_of(*declaration.type, span);
    out_.around.used_registers = free_from;
    Op& op = emit(OpCode::Allocate, span);
    op.a = size;
    if (declaration.is_local) op.b = unset(declaration, Scalar::Long);
    op.extent = static_cast<std::uint32_t>(site->second);
    return op;
}

void Lowering::make_block(const Declaration& declaration) {
    const Span span = declaration.name.span;
    // Until its declaration is reached, an array of variable length has no size.
    const bool waits = declaration.is_made_early && declaration.type->is_variable();
    Op& op = waits ? emit(OpCode::Compute, span) : emit_allocation(declaration);
    if (waits) op.a = Operand::constant(0, Scalar::Pointer);
    op.only_prepares = waits;
    op.result = locals_[&declaration] = out_.new_local(local_for(declaration, in_library()), span);
    OpenBlock& block = blocks_.emplace_back(OpenBlock{OpenBlock::Kind::Memory, out_.around});
    block.target.local = op.result;
}

void Lowering::make_owned_blocks(const ast::Stmt& statement) {
    for (const Declaration* local : statement.owned) {
        if (local->is_addressed) make_block(*local);
    }
}

void Lowering::fill_block(const Declaration& declaration) {
    const Span span = declaration.name.span;
    const std::uint32_t free_from = out_.around.used_registers;
    const Operand pointer = locals_.at(&declaration);
    const bool is_whole =
        declaration.initials.size() == 1 && declaration.initials[0].type == declaration.type;
    if (declaration.is_made_early && declaration.initializer && !is_whole)
        copy(target_at(pointer, 0, declaration.type, span), nullptr, span);
    for (const ast::Initial& initial : declaration.initials) {
        const Operand value = lower_value_for(initial.value, {initial.type, declaration.name.text});
        const std::uint32_t end = declaration.fills ? declaration.type->size() : initial.offset + 1;
        for (std::uint32_t offset = initial.offset; offset < end;
             offset += std::max(initial.type->size(), 1U)) {
            Target part = target_at(pointer, offset, initial.type, span);
            if (initial.type->is(Kind::Object)) {
                if (!value.is_constant() || value.value != 0)
                    emit_on(OpCode::Initialise, place_of(part), span).a = value;
            } else if (initial.type->is(Kind::Record)) {
                const Target from = target_at(value, 0, initial.type, initial.value.span);
                copy(part, &from, span);
            } else {
                part.order = Order::Plain;
                store(part, convert(value, initial.type->scalar, span), span);
            }
        }
        out_.around.used_registers = free_from;
    }
}

void Lowering::lower_declaration(const Declaration& declaration) {
    lower_lengths(declaration);
    if (!declaration.is_local || declaration.kind != Declaration::Kind::Variable) return;
    const Span span = declaration.name.span;
    if (declaration.is_addressed) {
        if (!declaration.is_made_early) {
            make_block(declaration);
        } else if (declaration.type->is_variable()) {
            emit(OpCode::Release, span).a = locals_.at(&declaration);
            emit_allocation(declaration).result = locals_.at(&declaration);
        }
        return fill_block(declaration);
    }
    const std::vector<ast::Initial>& initials = declaration.initials;
    const std::uint32_t free_from = out_.around.used_registers;
    const bool lists_elements = declaration.type->is(Kind::Array) && !declaration.fills;
    const Scalar scalar = declaration.type->element().scalar;
    const Operand first =
        initials.empty() || lists_elements
            ? unset(declaration, scalar)
            : lower_value_for(initials[0].value, {declaration.type, declaration.name.text});
    const Operand local = locals_[&declaration] = declare_with(declaration, first, span);
    out_.ops().back().only_prepares = !declaration.initializer && !in_library();
    for (std::size_t i = 0; lists_elements && i < initials.size(); ++i) {
        const Operand value = convert(lower_value(initials[i].value), scalar, span);
        Op& op = emit(OpCode::LocalStore, initials[i].value.span);
        op.a = local;
        op.b = value;
        op.target.index = Operand::constant(initials[i].offset / lang::size_of(scalar));
        op.extent = *declaration.type->length;
        out_.around.used_registers = free_from;
    }
    out_.around.used_registers = free_from;
}

void Lowering::bind_parameters(const ast::Function& function, std::span<const Operand> arguments) {
    for (std::size_t i = 0; i < function.parameters().size(); ++i) {
        const Declaration& parameter = function.parameters()[i];
        const Span span = parameter.name.span;
        locals_[&parameter] = arguments[i];
        lower_lengths(parameter);
        if (!parameter.is_addressed) continue;
        make_block(parameter);
        const Target own = target_at(locals_.at(&parameter), 0, parameter.type, span);
        const Target passed = target_at(arguments[i], 0, parameter.type, span);
        parameter.type->is_scalar() ? store(own, arguments[i], span) : copy(own, &passed, span);
    }
    make_owned_blocks(*function.body);
    function_.body_blocks = blocks_.size();
}

}  // namespace interleave::lang
