#include "lang/check/calls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/atomics.hpp"
#include "lang/check/builtins.hpp"
#include "lang/check/chance.hpp"
#include "lang/check/declarations.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/intrinsics.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/check/places.hpp"
#include "lang/check/types.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/foreign_names.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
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

Expr check_place_argument(Unit& unit, const ast::Expr& written, const DataType& parameter,
                          std::string_view callee) {
    const DataType& wanted = *parameter.inner;
    const ast::Expr& named = without_ampersand(unit, written);
    const bool has_sign = &named != &written;
    const Expr& place = look_ahead(unit, named);
    if ((has_sign || (unit.is_level() && place.type->is(Kind::Object))) && is_place(place) &&
        can_stand_for(*place.type, wanted) && !place.type->qualifiers.is_const) {
        if (Declaration* local = local_of(place)) local->is_assigned = true;
        const Span span = has_sign ? written.span : place.span;
        return {checked::ByName{check_expression(unit, named)}, span, &parameter};
    }
    Expr argument = check_value(unit, written);
    const DataType& given = *argument.type;
    if (!given.is(Kind::Pointer)) return convert(unit, std::move(argument), &parameter);
    if (!wanted.is(Kind::Object) || given.inner->is(Kind::Void) ||
        can_stand_for(given.inner->element(), wanted))
        return argument;
    throw SourceError(argument.span,
                      fmt::format("'{}' works on a {}, and this is a '{}'", callee,
                                  name_of(wanted.primitive), given.text()),
                      given.inner->is(Kind::Pointer) ? "it is a pointer already, so remove the '&'"
                                                     : "pass a pointer to the right object");
}

Expr check_further_argument(Unit& unit, const ast::Expr& written, bool takes_structs) {
    Expr argument = check_value(unit, written);
    if (argument.type->scalar == Scalar::Float)
        return cast(std::move(argument), unit.types.of(Scalar::Double));
    return takes_structs ? std::move(argument) : as_scalar(unit, std::move(argument));
}

/// `function` is null for a call through a pointer.
std::vector<Expr> check_arguments(Unit& unit, const WrittenCall& call, const DataType& signature,
                                  const checked::Function* function) {
    const std::size_t wanted = signature.parameters.size();
    const std::size_t given = call.arguments.size();
    const bool is_users = function != nullptr && !function->in_library;
    if (given < wanted || (given > wanted && signature.has_prototype && !signature.is_variadic)) {
        std::vector<std::string> types;
        types.reserve(signature.parameters.size());
        for (const DataType* parameter : signature.parameters) types.push_back(parameter->text());
        fail_argument_count(call.name.text.empty() ? "this" : call.name.text, call.span, wanted,
                            given,
                            is_users ? fmt::format("it is declared on {} of the code",
                                                   unit.program.line_text(function->span))
                                     : (types.empty() ? "pass none" : "pass " + listed(types)));
    }
    std::vector<Expr> arguments;
    arguments.reserve(given);
    for (std::size_t i = 0; i < wanted; ++i) {
        const Declaration* parameter = function != nullptr ? function->parameters[i] : nullptr;
        const DataType* type = signature.parameters[i];
        Expr argument = parameter != nullptr && parameter->is_place
                            ? check_place_argument(unit, call.arguments[i], *type, call.name.text)
                            : check_as(unit, call.arguments[i], type);
        if (parameter != nullptr && parameter->name == "__ignored")
            argument = without_chance(unit, std::move(argument));
        arguments.push_back(std::move(argument));
    }
    for (const ast::Expr& further : call.arguments.subspan(wanted))
        arguments.push_back(check_further_argument(unit, further, is_users));
    return arguments;
}

Declaration* temporary_for_result(Unit& unit, const WrittenCall& call, const DataType* type) {
    if (!type->is(Kind::Record)) return nullptr;
    require_complete(*type, call.span);
    Declaration& result = new_temporary(unit, type, call.span);
    result.result_of = call.name.text.empty() ? "function" : call.name.text;
    return &result;
}

void pack_further_arguments(Unit& unit, std::vector<Expr>& arguments, std::size_t named,
                            Span span) {
    const DataType* cell = unit.types.of(Scalar::Long);
    std::vector<checked::Initial> packed;
    std::uint32_t longs = 0;
    for (Expr& argument : std::span(arguments).subspan(named)) {
        const bool widens = argument.type->is_scalar() && argument.type->size() < 8;
        const DataType* type = widens ? cell : argument.type;
        packed.push_back({8 * longs, type, cast(std::move(argument), type)});
        longs += (type->size() + 7) / 8;
        if (longs > limits::kBlockBytes / 8)
            throw SourceError(span, "these arguments are too large", "pass pointers to them");
    }
    Declaration& pack = new_temporary(unit, unit.types.array_of(cell, std::max(longs, 1U)), span);
    pack.escapes = true;
    pack.initials = std::move(packed);
    arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(named), arguments.end());
    arguments.push_back({checked::Literal{&pack}, span, unit.types.of(Scalar::Pointer)});
}

Expr check_function_call(Unit& unit, const WrittenCall& call, Callee& callee) {
    const DataType& signature = *type_of(unit, callee);
    checked::FunctionCall made{&callee.function,
                               check_arguments(unit, call, signature, &callee.function),
                               temporary_for_result(unit, call, signature.inner)};
    if (callee.function.packs_arguments)
        pack_further_arguments(unit, made.arguments, signature.parameters.size(), call.span);
    callee.is_used = true;
    return {std::move(made), call.span, signature.inner, call.name.text};
}

/// A monitor's own signal() leaves signal(c) built in, unless it takes such an object.
bool leaves_builtin(Unit& unit, Callee& own, const Operation& builtin, const WrittenCall& call) {
    if (builtin.receiver != Receiver::Object || call.arguments.empty()) return false;
    const DataType& first = *look_ahead(unit, without_ampersand(unit, call.arguments[0])).type;
    const std::vector<const DataType*>& parameters = type_of(unit, own)->parameters;
    return first.is(Kind::Object) && (parameters.empty() || !parameters[0]->is(Kind::Pointer));
}

/// Of a function or a built-in. Empty if there is none of that name.
std::optional<Expr> check_named_call(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    if (std::optional<Expr> intrinsic = check_intrinsic(unit, call)) return intrinsic;
    Callee* callee = find_function(unit, call.name, call.is_generated);
    const bool is_own = callee != nullptr && !callee->function.in_library;
    if (!is_own) {
        if (std::optional<Expr> atomic = check_atomic_call(unit, call)) return atomic;
    }
    std::vector<const Operation*> builtins;
    if (unit.is_level() && !name.starts_with("__")) {
        builtins = builtins_named(name);
        if (builtins.empty() && callee == nullptr) builtins = builtins_named_loosely(name);
    }
    if (!builtins.empty()) {
        // With a time, `sleep` is the library's pause.
        if (!is_own && builtins[0]->code == OpCode::Sleep && !call.arguments.empty()) {
            callee = find_library_function(unit, {"sleep", call.name.span});
        } else if (!is_own || leaves_builtin(unit, *callee, *builtins[0], call)) {
            return check_builtin_call(unit, call, builtins);
        }
    }
    if (callee != nullptr) {
        if (callee->written.body || unit.is_level())
            return check_function_call(unit, call, *callee);
        Expr refusal = make_refusal(unit, call, why_bodiless(name));
        if (const DataType* result = type_of(unit, *callee)->inner; result->is_scalar())
            refusal.type = result;
        return refusal;
    }
    if (std::optional<std::string> reason = why_unsupported(name);
        reason && !(unit.is_level() && is_common_word(name)))
        return make_refusal(unit, call, std::move(*reason));
    return std::nullopt;
}

}  // namespace

Expr make_refusal(Unit& unit, const WrittenCall& call, std::string reason, OpCode code) {
    std::vector<std::string>& refusals = unit.program.refusals;
    refusals.push_back(std::move(reason));
    return {checked::BuiltinCall{code, {}, static_cast<std::uint32_t>(refusals.size() - 1)},
            call.span, unit.types.of(Scalar::Long), call.name.text};
}

Expr check_call(Unit& unit, const WrittenCall& call) {
    const Meaning* meaning = find_value(unit, call.name, call.is_generated);
    if (meaning != nullptr &&
        !(unit.is_level() && std::holds_alternative<const DataType*>(*meaning))) {
        Expr pointer = use_of(unit, call.name, *meaning);
        if (!unit.is_level() || is_function_pointer(*pointer.type))
            return check_pointer_call(unit, std::move(pointer), call);
    }
    if (std::optional<Expr> made = check_named_call(unit, call)) return std::move(*made);
    fail_unknown_function(unit, call.name);
}

Expr check_method_call(Unit& unit, WrittenCall call) {
    const ast::Expr& first = call.arguments.front();
    const WrittenCall rest{call.name, call.span, call.arguments.subspan(1)};
    const ast::Expr& named = is_still(unit, first, ExprKind::Index) ? first.operands[0] : first;
    if (const auto monitor = monitor_named_by(unit, first)) {
        const auto& functions = unit.monitor_scopes.at(*monitor).functions;
        if (const auto found = functions.find(call.name.text); found != functions.end())
            return check_function_call(unit, rest, *found->second);
        if (!unit.storage.is_java_lock(*monitor) ||
            !lists("wait notify notifyAll", call.name.text)) {
            check_monitor_member(unit, *monitor, call.name, call.span);
            fail_not_function(call.name.text, call.span);
        }
    } else if (unit.is_level() && is_still(unit, named, ExprKind::Identifier) &&
               find_value(unit, named.name) == nullptr) {
        if (named.name.text == "Thread") call = rest;
    } else if (look_ahead(unit, first).type->is(Kind::Record) || !unit.is_level()) {
        Expr whole = check_expression(unit, first);
        const Span span = whole.span.through(call.name.span);
        return check_pointer_call(unit, member_of(unit, std::move(whole), call.name, span), rest);
    }
    // `x.f(a)` is `f(x, a)`.
    if (std::optional<Expr> made = check_named_call(unit, call)) return std::move(*made);
    // In `Bxo.put()` the mistake is the first name.
    if (!call.arguments.empty()) check_expression(unit, call.arguments.front());
    fail_unknown_function(unit, call.name);
}

Expr check_pointer_call(Unit& unit, Expr pointer, const WrittenCall& call) {
    pointer = as_value(unit, std::move(pointer));
    if (!is_function_pointer(*pointer.type))
        fail_not_function(unit.text_of(pointer.span), pointer.span);
    const DataType& signature = *pointer.type->inner;
    return {
        checked::PointerCall{std::move(pointer), check_arguments(unit, call, signature, nullptr),
                             temporary_for_result(unit, call, signature.inner)},
        call.span, signature.inner, call.name.text};
}

}  // namespace interleave::lang::check
