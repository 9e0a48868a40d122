#include "lang/lower/calls.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "lang/lower/arithmetic.hpp"
#include "lang/lower/expressions.hpp"
#include "lang/lower/jumps.hpp"
#include "lang/lower/locals.hpp"
#include "lang/lower/memory.hpp"
#include "lang/lower/operands.hpp"
#include "lang/lower/ops.hpp"
#include "lang/lower/places.hpp"
#include "lang/lower/statements.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang::lower {
namespace {

bool has_return(const Stmt& statement) {
    return statement.node.is<checked::Return>() ||
           std::ranges::any_of(children_of(statement),
                               [](const Stmt* child) { return has_return(*child); });
}

/// What a library function returns, if only extra code can leave it before its last statement.
const Expr* value_returned_last(const Function& function) {
    const std::vector<Stmt>& body = contents_of(*function.body);
    const auto* last = body.empty() ? nullptr : body.back().node.as<checked::Return>();
    const auto has_listed_return = [](const Stmt& each) {
        return !each.is_extra && has_return(each);
    };
    if (last == nullptr || !last->value || !function.type->inner->is_scalar() ||
        !function.body->owned.empty() ||
        std::any_of(body.begin(), body.end() - 1, has_listed_return))
        return nullptr;
    return &*last->value;
}

/// Whether a call through a pointer of this signature passes what the function takes.
bool can_be_called_as(const Function& function, const checked::PointerCall& call,
                      const DataType& result) {
    const DataType& own = *function.type;
    const auto passes_as = [](const DataType& given, const DataType& taken) {
        return given.record == taken.record &&
               is_floating(given.scalar) == is_floating(taken.scalar);
    };
    if (!function.body || own.is_variadic != call.pointer->type->inner->is_variadic ||
        function.packs_arguments || own.parameters.size() > call.arguments.size() ||
        (!own.is_variadic && own.has_prototype && own.parameters.size() != call.arguments.size()))
        return false;
    for (std::size_t i = 0; i < own.parameters.size(); ++i) {
        if (!passes_as(*call.arguments[i].type, *own.parameters[i])) return false;
    }
    return result.is(Kind::Void) ? !own.inner->is(Kind::Record) : passes_as(result, *own.inner);
}

Operand result_for(Draft& draft, const DataType& type, const Declaration* temporary, Span span) {
    if (type.is(Kind::Void)) return {};
    if (!type.is(Kind::Record)) return draft.out.new_register(type.scalar, span);
    return temporary != nullptr ? draft.bound.locals.at(temporary)
                                : Operand::constant(0, Scalar::Pointer);
}

void expand(Draft& draft, const Function& function, std::span<const Operand> arguments,
            Operand result, Span span, bool is_entered = false) {
    const Surroundings outside = draft.out.around;
    const DataType* type = function.type->inner;
    OpenFunction own{draft.out.new_label(), result,          type, draft.blocks.size(),
                     draft.loops.size(),    function.monitor};
    own.declared = &function;
    own.rest.assign(arguments.begin() + std::ssize(function.parameters), arguments.end());
    const ScopedValue callee(draft.function, std::move(own));
    const ScopedValue cleaning(draft.in_cleanup, false);
    draft.expanding.push_back(&function);
    draft.out.around.library_call.reset();
    if (function.in_library) draft.out.around.library_call = outside.library_call.value_or(span);
    bind_parameters(draft, function, arguments);
    draft.out.spend(span);
    if (!function.in_library && !is_entered) {
        draft.out.begin_call({std::string(function.name), outside.library_call.value_or(span),
                              function.span, outside.call});
    }
    for (const Stmt& statement : contents_of(*function.body)) lower_statement(draft, statement);
    close_blocks(draft, draft.function.open_blocks, function.body->close);
    draft.out.around = outside;
    // Reached only by running off the end of a function that should return a value.
    if (result.present() && !type->is(Kind::Record))
        move(draft, result, unset_result(draft, function), span);
    draft.out.place(draft.function.exit);
    draft.expanding.pop_back();
}

void call_shared(Draft& draft, const Function& function, std::vector<Operand> arguments,
                 Operand result, Span span) {
    const Surroundings outside = draft.out.around;
    const bool gives_struct = function.type->inner->is(Kind::Record);
    arguments.resize(function.parameters.size());
    if (gives_struct) arguments.push_back(std::exchange(result, {}));
    const auto [entry, is_new] =
        draft.shared.try_emplace({&function, outside.critical_sections, outside.reading_sections,
                                  outside.glued ? draft.step_start : 0},
                                 draft.out.new_label());
    Op& call = emit(draft, OpCode::Call, span);
    call.arguments = std::move(arguments);
    call.result = result;
    draft.out.set_alternative(entry->second);
    if (!is_new) return;

    const Label after = draft.out.new_label();
    draft.out.set_next(after);
    draft.out.place(entry->second);
    const ScopedValue bindings(draft.bound, draft.bound);
    draft.out.around.innermost_local = kNoLocal;
    draft.out.around.live_locals = draft.out.around.used_registers =
        draft.out.around.pinned_registers = 0;
    draft.out.around.library_call.reset();
    draft.out.around.call = kNoCall;

    const std::vector<Operand> slots = receive_all(draft, function, span);
    const DataType& type = *function.type->inner;
    const Operand own =
        gives_struct
            ? receive(draft, nullptr, span)
            : (type.is(Kind::Void) ? Operand{} : draft.out.new_register(type.scalar, span));
    // Its first and last ops belong to it, and not to whichever call came first.
    draft.out.begin_call({std::string(function.name), span, function.span, kNoCall, true});
    draft.out.begin_statement(function.name_span);
    expand(draft, function, slots, own, function.body->close, true);
    draft.out.begin_statement(function.body->close);
    const Label here = draft.out.new_label();
    draft.out.place(here);
    emit(draft, OpCode::Return, function.body->close).a = gives_struct ? Operand{} : own;
    draft.out.set_next(here);
    draft.out.around = outside;
    draft.out.place(after);
}

bool is_shared(const Draft& draft, const Function& function) {
    const bool may_share =
        !draft.transaction && draft.role != Role::Property && draft.unit.shares_functions;
    return !function.in_library && (may_share || std::ranges::contains(draft.expanding, &function));
}

/// With no label to come back to, the last op can give its result to the caller's variable.
Operand expand_simply(Draft& draft, const Function& function, const Expr& last,
                      std::span<const Operand> arguments, Operand result, Span span) {
    OpenFunction own{draft.out.new_label(), result, function.type->inner, draft.blocks.size(),
                     draft.loops.size()};
    own.rest.assign(arguments.begin() + std::ssize(function.parameters), arguments.end());
    const ScopedValue callee(draft.function, std::move(own));
    draft.expanding.push_back(&function);
    draft.out.around.library_call = draft.out.around.library_call.value_or(span);
    draft.out.spend(span);
    bind_parameters(draft, function, arguments);
    const std::vector<Stmt>& body = contents_of(*function.body);
    for (const Stmt& statement : std::span(body).first(body.size() - 1))
        lower_statement(draft, statement);
    const bool may_leave_early = std::any_of(body.begin(), body.end() - 1, has_return);
    if (result.present()) {
        const Operand value = convert(draft, lower_value(draft, last), result.scalar, span);
        const bool was_extra = draft.out.around.is_extra;
        draft.out.around.is_extra = was_extra || value.is_constant();
        if (!value.is_constant() || may_leave_early) {
            move(draft, result, value, span);
        } else {
            result = value;
        }
        draft.out.around.is_extra = was_extra;
        // In stored traces, the caller takes a step of its own to keep such a code.
        if (!value.is_constant() && uses_object(draft.out.ops().back().code) &&
            draft.out.ops().back().is(Variant::GivesCode))
            draft.out.seal();
    } else {
        lower_effect(draft, last);
    }
    close_blocks(draft, draft.function.open_blocks, span);
    if (may_leave_early) draft.out.place_for_extras(draft.function.exit, result);
    draft.expanding.pop_back();
    return result;
}

Operand lower_library_call(Draft& draft, const Expr& expr, const checked::FunctionCall& call,
                           bool value_needed) {
    const Function& function = *call.function;
    const DataType& type = *function.type->inner;
    Operand result = value_needed || type.is(Kind::Record)
                         ? result_for(draft, type, call.result, expr.span)
                         : Operand{};
    const Surroundings outside = draft.out.around;
    std::vector<Operand> arguments;
    std::vector<std::pair<const Declaration*, Target>> places;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
        const Expr& argument = call.arguments[i];
        const Declaration* parameter =
            i < function.parameters.size() ? function.parameters[i] : nullptr;
        if (const auto* named = argument.node.as<checked::ByName>()) {
            places.emplace_back(parameter,
                                lower_place(draft, *named->place, assigns_after(expr, argument)));
            // As a value, it only shows that it is not null.
            arguments.push_back(Operand::constant(1, Scalar::Pointer));
        } else if (const Operand value = lower_operand(draft, expr, argument);
                   parameter != nullptr && parameter->is_place) {
            places.emplace_back(parameter,
                                place_behind(draft, argument, value, *parameter->type->inner));
            arguments.push_back(value);
        } else {
            arguments.push_back(pass(draft, function, i, value, argument.span));
        }
    }
    // An outer call of the same function may still be using its own.
    const std::optional<Bindings> outer = std::ranges::contains(draft.expanding, &function)
                                              ? std::optional(draft.bound)
                                              : std::nullopt;
    for (const auto& [parameter, target] : places) draft.bound.places[parameter] = target;
    draft.out.around.pinned_registers = draft.out.around.used_registers;
    if (const Expr* last = value_returned_last(function)) {
        result = expand_simply(draft, function, *last, arguments, result, expr.span);
    } else {
        expand(draft, function, arguments, result, expr.span);
    }
    if (outer) draft.bound = *outer;
    draft.out.around = outside;
    return result;
}

}  // namespace

void invoke(Draft& draft, const Function& function, std::vector<Operand> arguments, Operand result,
            Span span) {
    const Surroundings outside = draft.out.around;
    draft.unit.called.insert(&function);
    const bool enters = function.monitor && function.monitor != draft.function.monitor &&
                        draft.program.variable(*function.monitor).type == Type::Monitor;
    if (enters) emit_on(draft, OpCode::MonitorEnter, {*function.monitor, 0, {}}, span);
    if (!function.body) {
        emit(draft, OpCode::Work, span).result =
            function.type->inner->is_scalar() ? result : Operand{};
    } else if (is_shared(draft, function)) {
        call_shared(draft, function, std::move(arguments), result, span);
    } else {
        expand(draft, function, arguments, result, span);
    }
    draft.out.around = outside;
    if (enters) emit_on(draft, OpCode::MonitorLeave, {*function.monitor, 0, {}}, span);
}

Operand pass(Draft& draft, const Function& function, std::size_t i, Operand value, Span span) {
    if (i >= function.parameters.size()) return value;
    const Declaration& parameter = *function.parameters[i];
    value = convert(draft, value, scalar_of(*parameter.type), span);
    if (parameter.is_place && !draft.bound.places.contains(&parameter))
        draft.bound.places[&parameter] = target_at(draft, value, 0, parameter.type->inner, span);
    if (is_shared(draft, function) || (function.in_library && !parameter.is_assigned)) return value;
    if (parameter.is_addressed) return declare_hidden(draft, value, span);
    const std::optional<Span> outer = draft.out.around.library_call;
    draft.out.around.library_call = function.in_library ? outer.value_or(span) : outer;
    const Operand slot = declare_with(draft, parameter, value, span);
    draft.out.around.library_call = outer;
    return slot;
}

Operand lower_call(Draft& draft, const Expr& expr, const checked::FunctionCall& call,
                   bool value_needed) {
    const Function& function = *call.function;
    if (function.in_library) return lower_library_call(draft, expr, call, value_needed);
    const Operand result = result_for(draft, *function.type->inner, call.result, expr.span);
    const Surroundings outside = draft.out.around;
    // Bound only once all are evaluated, as an argument may call this same function.
    std::vector<Operand> arguments;
    const bool is_real = is_shared(draft, function);
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
        const Expr& argument = call.arguments[i];
        const Operand value =
            is_real ? lower_operand(draft, expr, argument) : lower_value(draft, argument);
        if (function.body && i < function.parameters.size())
            arguments.push_back(pass(draft, function, i, value, argument.span));
        if (!is_real) draft.out.around.used_registers = outside.used_registers;
    }
    invoke(draft, function, std::move(arguments), result, expr.span);
    draft.out.around = outside;
    return result;
}

/// A pointer to a function that is only declared is no mistake: its body is in another file.
void refuse_bodiless(Draft& draft, Operand pointer, Span span) {
    const Surroundings outside = draft.out.around;
    draft.out.around.is_extra = true;
    for (const Function* function : draft.unit.file.addressed_functions) {
        if (function->body || draft.program.dialect != Dialect::C ||
            (pointer.is_constant() && pointer.value != function->address))
            continue;
        const Label it_is = draft.out.new_label();
        const Label it_is_not = draft.out.new_label();
        branch(draft, Operator::Equal, pointer,
               Operand::constant(function->address, Scalar::Pointer), span, it_is, it_is_not);
        draft.out.place(it_is);
        std::vector<std::string>& refusals = draft.program.refusals;
        emit_last(draft, OpCode::Refuse, span).extent = static_cast<std::uint32_t>(refusals.size());
        refusals.push_back(why_bodiless(function->name));
        draft.out.place(it_is_not);
    }
    draft.out.around = outside;
}

Operand lower_pointer_call(Draft& draft, const Expr& expr, const checked::PointerCall& call) {
    const Operand result = result_for(draft, *expr.type, call.result, expr.span);
    const Surroundings outside = draft.out.around;
    const std::vector<Operand> values = lower_operands(draft, expr);
    const Operand pointer = values.front();
    const Label done = draft.out.new_label();
    const Surroundings before = draft.out.around;
    for (const Function* function : draft.unit.file.addressed_functions) {
        if (!can_be_called_as(*function, call, *expr.type) ||
            (pointer.is_constant() && pointer.value != function->address))
            continue;
        const Label it_is = draft.out.new_label();
        const Label it_is_not = draft.out.new_label();
        if (!pointer.is_constant())
            branch(draft, Operator::Equal, pointer,
                   Operand::constant(function->address, Scalar::Pointer), expr.span, it_is,
                   it_is_not);
        draft.out.place(it_is);
        const DataType& type = *function->type->inner;
        const Operand own = type.is_scalar() ? draft.out.new_register(type.scalar, expr.span)
                                             : (type.is(Kind::Void) ? Operand{} : result);
        std::vector<Operand> arguments;
        for (const Declaration* parameter : function->parameters)
            draft.bound.places.erase(parameter);
        draft.out.around.pinned_registers = before.used_registers;
        for (std::size_t i = 1; i < values.size(); ++i)
            arguments.push_back(pass(draft, *function, i - 1, values[i], expr.span));
        invoke(draft, *function, std::move(arguments), own, expr.span);
        if (expr.type->is_scalar())
            move(draft, result,
                 convert(draft, own.present() ? own : unset_result(draft, *function),
                         expr.type->scalar, expr.span),
                 expr.span);
        draft.out.jump(done);
        draft.out.around = before;
        draft.out.place(it_is_not);
    }
    refuse_bodiless(draft, pointer, expr.span);
    emit_last(draft, OpCode::BadCall, expr.span).a = pointer;
    draft.out.place(done);
    draft.out.around = outside;
    return result;
}

}  // namespace interleave::lang::lower
