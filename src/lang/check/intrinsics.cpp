#include "lang/check/intrinsics.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/builtins.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/names.hpp"
#include "lang/check/operators.hpp"
#include "lang/check/places.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/program/services.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

Expr check_assert(Unit& unit, WrittenCall call) {
    call.name.text = "assert";
    Expr made = check_builtin_call(unit, call, builtins_named("assert"));
    made.type = unit.types.nothing();
    return made;
}

Expr check_gcc_builtin(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    require_arguments(call, name == "__builtin_va_end" ? 1 : 2, "see <stdarg.h>");
    if (name == "__builtin_va_end") return make_constant(0, call.span, unit.types.nothing());
    if (name == "__builtin_expect") return check_expression(unit, call.arguments[0]);
    ast::Expr packed = ast::make_named(ExprKind::Identifier, {"__arguments", call.span});
    packed.is_generated = true;
    Expr made =
        check_assignment(unit, call.arguments[0],
                         name == "__builtin_va_start" ? packed : call.arguments[1], call.span);
    made.name = name;
    return made;
}

/// What the library has to say, in the string that is its argument.
Expr check_message(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    Expr made = make_refusal(unit, call, std::string(call.arguments[0].name.text),
                             name == "__undefined" ? OpCode::Undefined : OpCode::Refuse);
    if (name == "__note" || name == "__assume")
        made.node = checked::Note{made.node.as<checked::BuiltinCall>()->extent, name == "__assume"};
    return made;
}

/// The scheduler's choice of 0 or 1, about what the string that is its argument says.
Expr check_choice(Unit& unit, const WrittenCall& call) {
    Expr made = make_refusal(unit, call, std::string(call.arguments[0].name.text), OpCode::Pick);
    made.type = unit.types.of(Scalar::Int);
    auto& pick = std::get<checked::BuiltinCall>(made.node);
    ++pick.extent;  // Zero is a plain draw.
    pick.arguments.push_back(make_constant(2, call.span, made.type));
    return made;
}

Expr check_service(Unit& unit, const WrittenCall& call, OpCode code, std::uint32_t which,
                   Scalar result) {
    checked::BuiltinCall made{code, {}, which};
    for (const ast::Expr& argument : call.arguments) {
        made.arguments.push_back(argument.name.text == "__rest"
                                     ? Expr{checked::Rest{}, argument.span, unit.types.nothing()}
                                     : check_value(unit, argument));
    }
    return {std::move(made), call.span, unit.types.of(result)};
}

std::optional<Expr> check_library_intrinsic(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    if (name == "__input") {
        if (const std::optional<std::string>& input = unit.environment.input)
            return check_string(unit, *input, Scalar::Char, call.span);
        return make_refusal(unit, call,
                            "this reads input, and none was given; pass it with --input TEXT");
    }
    if (lists("__refuse __undefined __note __assume", name)) return check_message(unit, call);
    if (name == "__uses") {
        // The library's bodies are checked last, so all that the program names has been taken in.
        const bool is_used = std::ranges::any_of(
            unit.library_scope.functions,
            [&](const auto& entry) { return lists(call.arguments[0].name.text, entry.first); });
        return make_constant(Word{is_used}, call.span, unit.types.of(Scalar::Bool));
    }
    if (name == "__is_asked")
        return Expr{checked::IsAsked{}, call.span, unit.types.of(Scalar::Bool)};
    if (name == "__or_deadlock") {
        Expr attempt = check_expression(unit, call.arguments[0]);
        std::get<checked::BuiltinCall>(attempt.node).extent = index_of(Variant::GivesCode);
        attempt.type = unit.types.of(Scalar::Int);
        return attempt;
    }
    if (name == "__choose") return check_choice(unit, call);
    if (name == "__thread_number") {
        Expr self = check_builtin_call(unit, call, builtins_named("__self"));
        self.node.as<checked::BuiltinCall>()->extent = index_of(Variant::AsNumber);
        return self;
    }
    if (const std::optional<Service> service = service_named(name)) {
        return check_service(unit, call, OpCode::Service, static_cast<std::uint32_t>(*service),
                             service == Service::ParseReal ? Scalar::Double : Scalar::Int);
    }
    if (const std::optional<std::uint32_t> math = math_function_named(name))
        return check_service(unit, call, OpCode::Math, *math, Scalar::Double);
    if (name == "__bits") {
        // A pointer as a number, without counting as a look at its address.
        return Expr{checked::Unary{Operator::None, check_value(unit, call.arguments[0])}, call.span,
                    unit.types.of(Scalar::UnsignedLong)};
    }
    std::vector<const Operation*> builtins = builtins_named(name);
    const std::vector<const Operation*> ours = builtins_named(name.substr(2));
    builtins.insert(builtins.end(), ours.begin(), ours.end());
    if (builtins.empty()) return std::nullopt;
    return check_builtin_call(unit, call, builtins);
}

}  // namespace

std::optional<Expr> check_intrinsic(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    if (name == "__assert" ||
        (name == "assert" && !unit.is_level() && find_function(unit, call.name) == nullptr))
        return check_assert(unit, call);
    if (lists("__builtin_va_start __builtin_va_copy __builtin_va_end __builtin_expect", name))
        return check_gcc_builtin(unit, call);
    if (!call.is_generated || !name.starts_with("__")) return std::nullopt;
    return check_library_intrinsic(unit, call);
}

}  // namespace interleave::lang::check
