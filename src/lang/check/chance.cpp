#include "lang/check/chance.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/names.hpp"
#include "lang/check/types.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang::check {
namespace {

bool calls_library(const Expr& expr, std::string_view names) {
    const auto* call = expr.node.as<checked::FunctionCall>();
    return call != nullptr && call->function->in_library && lists(names, call->function->name);
}

bool leaves_a_mark(const Expr& expr) {
    const auto* call = expr.node.as<checked::FunctionCall>();
    return target_of(expr) != nullptr || (call != nullptr && !call->function->in_library);
}

/// If the generator has a state, adds a call that only reads and writes that.
void keep_stir(Unit& unit, Expr draw, std::vector<Expr>& stirs) {
    auto& call = std::get<checked::FunctionCall>(draw.node);
    const std::string name = "__stir_" + std::string(call.function->name);
    Callee* stir = find_library_function(unit, {name, draw.span});
    if (stir == nullptr) return;
    call.function = &stir->function;
    call.is_extra = true;
    draw.type = type_of(unit, *stir)->inner;
    stirs.push_back(std::move(draw));
}

bool is_stir(const Expr& expr) {
    const auto* call = expr.node.as<checked::FunctionCall>();
    return call != nullptr && call->is_extra;
}

Expr after_stirs(std::vector<Expr> stirs, Expr value) {
    const Span span = value.span;
    const DataType* type = value.type;
    for (Expr& stir : stirs)
        value = {checked::Comma{std::move(stir), std::move(value)}, span, type};
    return value;
}

void drop_chance(Unit& unit, Expr& part, std::vector<Expr>& stirs) {
    if (auto* comma = part.node.as<checked::Comma>(); comma != nullptr && is_stir(*comma->effect)) {
        stirs.push_back(std::move(*comma->effect));
        part = Expr(std::move(*comma->value));
    }
    const bool is_draw = calls_library(part, "rand random rand_r drand48 lrand48 time clock");
    if (is_draw || is_builtin(part, OpCode::Pick)) {
        Expr one =
            make_constant(converted(1, Scalar::Int, part.type->scalar), part.span, part.type);
        if (is_draw) keep_stir(unit, std::move(part), stirs);
        part = std::move(one);
    }
    for (Expr* operand : operands_of(part)) drop_chance(unit, *operand, stirs);
}

}  // namespace

bool draws_at_random(const Expr& expr) {
    return calls_library(expr, "rand random rand_r lrand48");
}

Expr pick_in_place_of(Unit& unit, Expr draw, Expr count, Span span, const DataType* type) {
    std::vector<Expr> stirs;
    keep_stir(unit, std::move(draw), stirs);
    checked::BuiltinCall pick{OpCode::Pick, {}};
    pick.arguments.push_back(std::move(count));
    return after_stirs(std::move(stirs), {std::move(pick), span, type});
}

Expr without_chance(Unit& unit, Expr pause) {
    if (any_part(pause, leaves_a_mark)) return pause;
    std::vector<Expr> stirs;
    drop_chance(unit, pause, stirs);
    return after_stirs(std::move(stirs), std::move(pause));
}

}  // namespace interleave::lang::check
