// Which function a call means, and its arguments.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

namespace {

bool is_function_pointer(const DataType& type) {
    return type.is(Kind::Pointer) && type.inner->is(Kind::Function);
}

bool can_stand_for(const DataType& given, const DataType& wanted) {
    if (given.is(Kind::Object) && wanted.is(Kind::Object)) {
        return family_of(given.primitive) == family_of(wanted.primitive) ||
               (has(given.primitive, TypeTrait::Permits) &&
                has(wanted.primitive, TypeTrait::Permits));
    }
    return given.is_scalar() && wanted.is_scalar() ? given.scalar == wanted.scalar
                                                   : compatible(given, wanted);
}

}  // namespace

void Checker::make_refusal(Expr& call, std::string reason) {
    call.kind = ExprKind::BuiltinCall;
    call.builtin = OpCode::Refuse;
    call.operands.clear();
    call.type = types_.of(Scalar::Long);
    call.extent = static_cast<std::uint32_t>(program_.refusals.size());
    program_.refusals.push_back(std::move(reason));
}

/// True if that was all of it. Else `x.f(a)` goes on as `f(x, a)`.
bool Checker::check_method_call(Expr& call) {
    Expr& first = call.operands.front();
    if (const auto monitor = monitor_named_by(first)) {
        const auto& functions = monitor_scopes_.at(*monitor).functions;
        const auto found = functions.find(call.name.text);
        if (found != functions.end()) {
            call.operands.erase(call.operands.begin());
            check_function_call(call, *found->second);
            return true;
        }
        if (java_locks_.contains(*monitor) && lists("wait notify notifyAll", call.name.text))
            return false;
        resolve_member(call, *monitor);
        throw SourceError(call.span, fmt::format("'{}' is not a function", call.name.text),
                          "remove the parentheses");
    }
    const Expr& named = first.kind == ExprKind::Index ? first.operands[0] : first;
    if (is_level() && named.kind == ExprKind::Identifier && find_value(named.name) == nullptr) {
        if (named.name.text == "Thread") call.operands.erase(call.operands.begin());
        return false;
    }
    check_expression(first);
    if (is_level() && !first.type->is(Kind::Record)) return false;
    const Span span = first.span.through(call.name.span);
    first = ast::make_node(ExprKind::Member, span, std::move(first));
    first.name = call.name;
    check_pointer_call(call);
    return true;
}

void Checker::check_call(Expr& call) {
    const bool is_method = call.kind == ExprKind::MethodCall;
    if (is_method && check_method_call(call)) return;
    const std::string_view name = call.name.text;
    if (const Meaning* meaning = is_method ? nullptr : find_value(call.name, call.is_generated)) {
        Expr pointer = ast::make_named(ExprKind::Identifier, call.name);
        if (!is_level() || !std::holds_alternative<const DataType*>(*meaning))
            bind(pointer, *meaning);
        if (!is_level() || (pointer.type != nullptr && is_function_pointer(*pointer.type))) {
            call.operands.insert(call.operands.begin(), std::move(pointer));
            return check_pointer_call(call);
        }
    }
    if (check_library_builtin(call)) return;
    ast::Function* function = find_function(call.name, call.is_generated);
    const bool is_own = function != nullptr && !function->in_library;
    if (!is_own && check_atomic_call(call)) return;
    std::vector<const Operation*> builtins;
    if (is_level() && !name.starts_with("__")) {
        builtins = function == nullptr ? builtins_named_loosely(name) : builtins_named(name);
        if (!builtins_named(name).empty()) builtins = builtins_named(name);
    }
    // With a time, `sleep` is the library's pause.
    if (!builtins.empty() && builtins[0]->code == OpCode::Sleep && !call.operands.empty() &&
        !is_own) {
        function = find_library_function({"sleep", call.name.span});
        builtins.clear();
    }
    if (is_own && !builtins.empty() && builtins[0]->receiver == Receiver::Object &&
        !call.operands.empty()) {
        // A monitor's own signal() leaves signal(c) built in, unless it takes such an object.
        Expr& first = call.operands[0];
        Expr& named = first.kind == ExprKind::AddressOf ? first.operands[0] : first;
        check_expression(named);
        const std::vector<const DataType*>& parameters = type_of(*function)->parameters;
        if (named.type->is(Kind::Object) &&
            (parameters.empty() || !parameters[0]->is(Kind::Pointer)))
            function = nullptr;
    }
    if (function != nullptr && (is_own || builtins.empty())) {
        if (function->body || is_level()) return check_function_call(call, *function);
        make_refusal(call, why_bodiless(name));
        if (function->type->inner->is_scalar()) call.type = function->type->inner;
        return;
    }
    if (!builtins.empty()) return check_builtin_call(call, builtins);
    if (std::optional<std::string> reason = why_unsupported(name);
        reason && !(is_level() && is_common_word(name)))
        return make_refusal(call, std::move(*reason));
    // In `Bxo.put()` the mistake is the first name.
    if (is_method && !call.operands.empty()) check_expression(call.operands.front());
    fail_unknown_function(call.name);
}

void Checker::check_place_argument(Expr& argument, const DataType& parameter,
                                   const ast::Name& callee) {
    const DataType& wanted = *parameter.inner;
    const bool has_sign = argument.kind == ExprKind::AddressOf && argument.type == nullptr;
    Expr& place = has_sign ? argument.operands[0] : argument;
    check_expression(place);
    const bool is_place = place.kind == ExprKind::Shared || place.kind == ExprKind::Local ||
                          place.kind == ExprKind::Indirect;
    const bool is_named = has_sign || (is_level() && place.type->is(Kind::Object));
    if (is_named && is_place && can_stand_for(*place.type, wanted) &&
        !place.type->qualifiers.is_const) {
        if (place.kind == ExprKind::Local) place.local->is_assigned = true;
        if (!has_sign)
            argument = ast::make_node(ExprKind::Place, Span(argument.span), std::move(argument));
        argument.kind = ExprKind::Place;
        argument.type = &parameter;
        return;
    }
    check_value(argument);
    const DataType& given = *argument.type;
    if (wanted.is(Kind::Object) && given.is(Kind::Pointer) && !given.inner->is(Kind::Void) &&
        !can_stand_for(given.inner->element(), wanted)) {
        throw SourceError(argument.span,
                          fmt::format("'{}' works on a {}, and this is a '{}'", callee.text,
                                      name_of(wanted.primitive), given.text()),
                          given.inner->is(Kind::Pointer)
                              ? "it is a pointer already, so remove the '&'"
                              : "pass a pointer to the right object");
    }
    if (!given.is(Kind::Pointer)) convert(argument, &parameter);
}

void Checker::check_arguments(Expr& call, const DataType& signature, std::size_t first) {
    const std::size_t wanted = signature.parameters.size();
    const std::size_t given = call.operands.size() - first;
    if (given < wanted || (given > wanted && signature.has_prototype && !signature.is_variadic)) {
        const bool is_users = call.function != nullptr && !call.function->in_library;
        std::vector<std::string> types;
        for (const DataType* parameter : signature.parameters) types.push_back(parameter->text());
        throw SourceError(
            call.span,
            fmt::format("'{}' takes {}, not {}", call.name.text.empty() ? "this" : call.name.text,
                        counted(wanted, "argument"), given),
            is_users ? fmt::format("it is declared on {} of the code",
                                   program_.line_text(call.function->span))
                     : (types.empty() ? "pass none" : "pass " + listed(types)));
    }
    for (std::size_t i = 0; i < given; ++i) {
        Expr& argument = call.operands[first + i];
        const ast::Declaration* parameter =
            call.function != nullptr && i < wanted ? &call.function->parameters()[i] : nullptr;
        if (parameter != nullptr && parameter->is_place) {
            check_place_argument(argument, *signature.parameters[i], call.name);
        } else if (i < wanted) {
            convert(argument, signature.parameters[i]);
        } else {
            check_value(argument);
            promote(argument);
            const bool takes_structs = call.function != nullptr && !call.function->in_library;
            if (!argument.type->is_scalar() && !takes_structs) check_number(argument);
        }
        if (parameter != nullptr && parameter->name.text == "__ignored") drop_chance(argument);
    }
    call.type = signature.inner;
    if (!call.type->is(Kind::Record)) return;
    require_complete(*call.type, call.span);
    call.local = &new_temporary(call.type, call.span);
    call.local->result_of = call.name.text.empty() ? "function" : call.name.text;
}

void Checker::pack_further_arguments(Expr& call, std::size_t named) {
    std::vector<ast::Initial> packed;
    std::uint32_t longs = 0;
    for (Expr& argument : std::span(call.operands).subspan(named)) {
        const bool widens = argument.type->is_scalar() && argument.type->size() < 8;
        const DataType* type = widens ? types_.of(Scalar::Long) : argument.type;
        cast(argument, type);
        packed.push_back({8 * longs, type, std::move(argument)});
        longs += (type->size() + 7) / 8;
        if (longs > limits::kBlockBytes / 8)
            throw SourceError(call.span, "these arguments are too large", "pass pointers to them");
    }
    ast::Declaration& pack =
        new_temporary(types_.array_of(types_.of(Scalar::Long), std::max(longs, 1U)), call.span);
    pack.escapes = true;
    pack.initials = std::move(packed);
    call.operands.resize(named);
    Expr& pointer = call.operands.emplace_back(ast::make_node(ExprKind::Literal, call.span));
    pointer.local = &pack;
    pointer.type = types_.of(Scalar::Pointer);
}

void Checker::check_function_call(Expr& call, ast::Function& function) {
    call.kind = ExprKind::FunctionCall;
    call.function = &function;
    check_arguments(call, *type_of(function), 0);
    if (function.packs_arguments) pack_further_arguments(call, function.type->parameters.size());
    called_.insert(&function);
}

void Checker::check_pointer_call(Expr& call) {
    call.kind = ExprKind::PointerCall;
    Expr& pointer = call.operands.front();
    check_value(pointer);
    if (!is_function_pointer(*pointer.type)) {
        throw SourceError(
            pointer.span,
            fmt::format("'{}' is not a function", single_line(program_.source.text(pointer.span))),
            "remove the parentheses");
    }
    check_arguments(call, *pointer.type->inner, 1);
}

}  // namespace interleave::lang
