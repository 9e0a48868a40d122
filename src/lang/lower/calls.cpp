// Calls: expanded in place, unless they recur.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "lang/lower/lowering.hpp"
#include "lang/text/source_error.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

namespace {

bool has_return(const ast::Stmt& statement) {
    return statement.kind == ast::StmtKind::Return ||
           std::ranges::any_of(statement.children, has_return);
}

bool has_listed_return(const ast::Stmt& statement) {
    return !statement.is_extra && has_return(statement);
}

/// Whether a call through a pointer of this signature passes what the function takes.
bool can_be_called_as(const ast::Function& function, const Expr& call) {
    const DataType& own = *function.type;
    const auto passes_as = [](const DataType& given, const DataType& taken) {
        return given.record == taken.record &&
               is_floating(given.scalar) == is_floating(taken.scalar);
    };
    if (!function.body || own.is_variadic != call.operands[0].type->inner->is_variadic ||
        function.packs_arguments || own.parameters.size() > call.operands.size() - 1 ||
        (!own.is_variadic && own.has_prototype &&
         own.parameters.size() != call.operands.size() - 1))
        return false;
    for (std::size_t i = 0; i < own.parameters.size(); ++i) {
        if (!passes_as(*call.operands[i + 1].type, *own.parameters[i])) return false;
    }
    return call.type->is(Kind::Void) ? !own.inner->is(Kind::Record)
                                     : passes_as(*call.type, *own.inner);
}

}  // namespace

Operand Lowering::result_for(const Expr& call, const DataType& type) {
    if (type.is(Kind::Void)) return {};
    if (!type.is(Kind::Record)) return out_.new_register(type.scalar, call.span);
    return call.local != nullptr ? locals_.at(call.local) : Operand::constant(0, Scalar::Pointer);
}

void Lowering::expand(const ast::Function& function, std::span<const Operand> arguments,
                      Operand result, Span span, bool is_entered) {
    const Surroundings outside = out_.around;
    const DataType* type = function.type->inner;
    OpenFunction own{out_.new_label(), result,        type,
                     blocks_.size(),   loops_.size(), function.monitor};
    own.declared = &function;
    own.rest.assign(arguments.begin() + std::ssize(function.parameters()), arguments.end());
    const OpenFunction caller = std::exchange(function_, std::move(own));
    const bool was_in_cleanup = std::exchange(in_cleanup_, false);
    expanding_.push_back(&function);
    out_.around.library_call.reset();
    if (function.in_library) out_.around.library_call = outside.library_call.value_or(span);
    bind_parameters(function, arguments);
    out_.spend(span);
    if (!function.in_library && !is_entered) {
        out_.begin_call({std::string(function.name.text), outside.library_call.value_or(span),
                         function.span, outside.call});
    }
    for (const ast::Stmt& statement : function.body->children) lower_statement(statement);
    close_blocks(function_.open_blocks, function.body->close);
    out_.around = outside;
    // Reached only by running off the end of a function that should return a value.
    if (result.present() && !type->is(Kind::Record)) move(result, unset_result(function), span);
    out_.place(function_.exit);
    expanding_.pop_back();
    in_cleanup_ = was_in_cleanup;
    function_ = caller;
}

void Lowering::call_shared(const ast::Function& function, std::vector<Operand> arguments,
                           Operand result, Span span) {
    const Surroundings outside = out_.around;
    const bool gives_struct = function.type->inner->is(Kind::Record);
    arguments.resize(function.parameters().size());
    if (gives_struct) arguments.push_back(std::exchange(result, {}));
    const auto [entry, is_new] =
        shared_.try_emplace({&function, outside.critical_sections, outside.reading_sections,
                             outside.glued ? step_start_ : 0},
                            out_.new_label());
    Op& call = emit(OpCode::Call, span);
    call.arguments = std::move(arguments);
    call.result = result;
    out_.set_alternative(entry->second);
    if (!is_new) return;

    const Label after = out_.new_label();
    out_.set_next(after);
    out_.place(entry->second);
    const auto outer_locals = std::tuple{locals_, lengths_, places_};
    out_.around.innermost_local = kNoLocal;
    out_.around.live_locals = out_.around.used_registers = out_.around.pinned_registers = 0;
    out_.around.library_call.reset();
    out_.around.call = kNoCall;

    std::vector<Operand> slots;
    for (const ast::Declaration& parameter : function.parameters())
        slots.push_back(receive(&parameter, span));
    const DataType& type = *function.type->inner;
    const Operand own =
        gives_struct ? receive(nullptr, span)
                     : (type.is(Kind::Void) ? Operand{} : out_.new_register(type.scalar, span));
    // Its first and last ops belong to it, and not to whichever call came first.
    out_.begin_call({std::string(function.name.text), span, function.span, kNoCall, true});
    out_.begin_statement(function.name.span);
    expand(function, slots, own, function.body->close, true);
    out_.begin_statement(function.body->close);
    const Label here = out_.new_label();
    out_.place(here);
    emit(OpCode::Return, function.body->close).a = gives_struct ? Operand{} : own;
    out_.set_next(here);
    std::tie(locals_, lengths_, places_) = outer_locals;
    out_.around = outside;
    out_.place(after);
}

void Lowering::invoke(const ast::Function& function, std::vector<Operand> arguments, Operand result,
                      Span span) {
    const Surroundings outside = out_.around;
    context_.called.insert(&function);
    const bool enters = function.monitor && function.monitor != function_.monitor &&
                        variable(*function.monitor).type == Type::Monitor;
    if (enters) emit_on(OpCode::MonitorEnter, {*function.monitor, 0, {}}, span);
    if (!function.body) {
        emit(OpCode::Work, span).result = function.type->inner->is_scalar() ? result : Operand{};
    } else if (is_shared(function)) {
        call_shared(function, std::move(arguments), result, span);
    } else {
        expand(function, arguments, result, span);
    }
    out_.around = outside;
    if (enters) emit_on(OpCode::MonitorLeave, {*function.monitor, 0, {}}, span);
}

bool Lowering::is_shared(const ast::Function& function) const {
    const bool may_share = !retry_ && !in_property_ && context_.shares_functions;
    return !function.in_library &&
           (may_share || std::ranges::find(expanding_, &function) != expanding_.end());
}

Operand Lowering::pass(const ast::Function& function, std::size_t i, Operand value, Span span) {
    if (i >= function.parameters().size()) return value;
    const ast::Declaration& parameter = function.parameters()[i];
    value = convert(value, scalar_of(*parameter.type), span);
    if (parameter.is_place && !places_.contains(&parameter))
        places_[&parameter] = target_at(value, 0, parameter.type->inner, span);
    if (is_shared(function) || (function.in_library && !parameter.is_assigned)) return value;
    if (parameter.is_addressed) return declare_hidden(value, span);
    const std::optional<Span> outer = out_.around.library_call;
    out_.around.library_call = function.in_library ? outer.value_or(span) : outer;
    const Operand slot = declare_with(parameter, value, span);
    out_.around.library_call = outer;
    return slot;
}

Operand Lowering::lower_call(const Expr& call, bool value_needed) {
    const ast::Function& function = *call.function;
    if (function.in_library) return lower_library_call(call, value_needed);
    const Operand result = result_for(call, *function.type->inner);
    const Surroundings outside = out_.around;
    // Bound only once all are evaluated, as an argument may call this same function.
    std::vector<Operand> arguments;
    const bool is_real = is_shared(function);
    for (std::size_t i = 0; i < call.operands.size(); ++i) {
        const Operand value = is_real ? lower_operand(call, i) : lower_value(call.operands[i]);
        if (function.body && i < function.parameters().size())
            arguments.push_back(pass(function, i, value, call.operands[i].span));
        if (!is_real) out_.around.used_registers = outside.used_registers;
    }
    invoke(function, std::move(arguments), result, call.span);
    out_.around = outside;
    return result;
}

Operand Lowering::lower_library_call(const Expr& call, bool value_needed) {
    const ast::Function& function = *call.function;
    const DataType& type = *function.type->inner;
    const Operand result =
        value_needed || type.is(Kind::Record) ? result_for(call, type) : Operand{};
    const Surroundings outside = out_.around;
    std::vector<Operand> arguments;
    std::vector<std::pair<const ast::Declaration*, Target>> places;
    for (std::size_t i = 0; i < call.operands.size(); ++i) {
        const Expr& argument = call.operands[i];
        const ast::Declaration* parameter =
            i < function.parameters().size() ? &function.parameters()[i] : nullptr;
        // As a value, a place passed by name only shows that it is not null.
        Operand value = Operand::constant(1, Scalar::Pointer);
        if (argument.kind == ExprKind::Place) {
            places.emplace_back(parameter,
                                lower_place(argument.operands[0], assigns_after(call, i)));
        } else {
            value = lower_operand(call, i);
        }
        if (parameter != nullptr && parameter->is_place && argument.kind != ExprKind::Place)
            places.emplace_back(parameter, place_behind(argument, value, *parameter->type->inner));
        arguments.push_back(parameter != nullptr && parameter->is_place
                                ? value
                                : pass(function, i, value, argument.span));
    }
    // An outer call of the same function may still be using its own.
    const auto outer_bindings = std::ranges::find(expanding_, &function) != expanding_.end()
                                    ? std::optional(std::pair{locals_, places_})
                                    : std::nullopt;
    for (const auto& [parameter, target] : places) places_[parameter] = target;
    out_.around.pinned_registers = out_.around.used_registers;
    const std::vector<ast::Stmt>& body = function.body->children;
    const bool returns_last = !body.empty() && body.back().kind == ast::StmtKind::Return &&
                              body.back().expr && type.is_scalar() &&
                              function.body->owned.empty() &&
                              std::none_of(body.begin(), body.end() - 1, has_listed_return);
    Operand value = result;
    if (returns_last) {
        value = expand_simply(function, arguments, result, call.span);
    } else {
        expand(function, arguments, result, call.span);
    }
    if (outer_bindings) std::tie(locals_, places_) = *outer_bindings;
    out_.around = outside;
    return value;
}

Lowering::Target Lowering::place_behind(const Expr& pointer, Operand value,
                                        const DataType& wanted) {
    if (pointer.kind == ExprKind::Local && pointer.local->is_place)
        return places_.at(pointer.local);
    const bool is_object = pointer.type->is(Kind::Pointer) &&
                           pointer.type->inner->is(Kind::Object) && wanted.is(Kind::Object);
    Target target = target_at(value, 0, is_object ? pointer.type->inner : &wanted, pointer.span);
    if (!in_library() && pointer.kind != ExprKind::Cast && !out_.is_whole_macro(pointer.span)) {
        const std::string text = single_line(context_.program.source.text(pointer.span));
        target.name = pointer.kind == ExprKind::Element ? "*(" + text + ")" : "*" + text;
    }
    return target;
}

/// With no label to come back to, the last op can give its result to the caller's variable.
Operand Lowering::expand_simply(const ast::Function& function, std::span<const Operand> arguments,
                                Operand result, Span span) {
    OpenFunction own{out_.new_label(), result, function.type->inner, blocks_.size(), loops_.size()};
    own.rest.assign(arguments.begin() + std::ssize(function.parameters()), arguments.end());
    const OpenFunction caller = std::exchange(function_, std::move(own));
    expanding_.push_back(&function);
    out_.around.library_call = out_.around.library_call.value_or(span);
    out_.spend(span);
    bind_parameters(function, arguments);
    const std::vector<ast::Stmt>& body = function.body->children;
    for (const ast::Stmt& statement : std::span(body).first(body.size() - 1))
        lower_statement(statement);
    const bool may_leave_early = std::any_of(body.begin(), body.end() - 1, has_return);
    if (result.present()) {
        const Operand value = convert(lower_value(*body.back().expr), result.scalar, span);
        const bool was_extra = out_.around.is_extra;
        out_.around.is_extra = was_extra || value.is_constant();
        if (!value.is_constant() || may_leave_early) {
            move(result, value, span);
        } else {
            result = value;
        }
        out_.around.is_extra = was_extra;
        // In stored traces, the caller takes a step of its own to keep such a code.
        if (!value.is_constant() && uses_object(out_.ops().back().code) &&
            out_.ops().back().is(Variant::GivesCode))
            out_.seal();
    } else {
        lower_effect(*body.back().expr);
    }
    close_blocks(function_.open_blocks, span);
    if (may_leave_early) out_.place_for_extras(function_.exit, result);
    expanding_.pop_back();
    function_ = caller;
    return result;
}

/// A pointer to a function that is only declared is no mistake: its body is in another file.
void Lowering::refuse_bodiless(Operand pointer, Span span) {
    const Surroundings outside = out_.around;
    out_.around.is_extra = true;
    for (const ast::Function* function : context_.file.addressed_functions) {
        if (function->body || context_.program.dialect != Dialect::C ||
            (pointer.is_constant() && pointer.value != function->address))
            continue;
        const Label it_is = out_.new_label();
        const Label it_is_not = out_.new_label();
        branch(Operator::Equal, pointer, Operand::constant(function->address, Scalar::Pointer),
               span, it_is, it_is_not);
        out_.place(it_is);
        std::vector<std::string>& refusals = context_.program.refusals;
        emit_last(OpCode::Refuse, span).extent = static_cast<std::uint32_t>(refusals.size());
        refusals.push_back(why_bodiless(function->name.text));
        out_.place(it_is_not);
    }
    out_.around = outside;
}

Operand Lowering::lower_pointer_call(const Expr& call) {
    const Operand result = result_for(call, *call.type);
    const Surroundings outside = out_.around;
    std::vector<Operand> values;
    for (std::size_t i = 0; i < call.operands.size(); ++i) values.push_back(lower_operand(call, i));
    const Operand pointer = values.front();
    const Label done = out_.new_label();
    const Surroundings before = out_.around;
    for (const ast::Function* function : context_.file.addressed_functions) {
        if (!can_be_called_as(*function, call) ||
            (pointer.is_constant() && pointer.value != function->address))
            continue;
        const Label it_is = out_.new_label();
        const Label it_is_not = out_.new_label();
        if (!pointer.is_constant())
            branch(Operator::Equal, pointer, Operand::constant(function->address, Scalar::Pointer),
                   call.span, it_is, it_is_not);
        out_.place(it_is);
        const DataType& type = *function->type->inner;
        const Operand own = type.is_scalar() ? out_.new_register(type.scalar, call.span)
                                             : (type.is(Kind::Void) ? Operand{} : result);
        std::vector<Operand> arguments;
        for (const ast::Declaration& parameter : function->parameters()) places_.erase(&parameter);
        out_.around.pinned_registers = before.used_registers;
        for (std::size_t i = 1; i < values.size(); ++i)
            arguments.push_back(pass(*function, i - 1, values[i], call.span));
        invoke(*function, std::move(arguments), own, call.span);
        if (call.type->is_scalar())
            move(result,
                 convert(own.present() ? own : unset_result(*function), call.type->scalar,
                         call.span),
                 call.span);
        out_.jump(done);
        out_.around = before;
        out_.place(it_is_not);
    }
    refuse_bodiless(pointer, call.span);
    emit_last(OpCode::BadCall, call.span).a = pointer;
    out_.place(done);
    out_.around = outside;
    return result;
}

}  // namespace interleave::lang
