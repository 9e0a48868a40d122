// Draws whose values are chosen otherwise, or not needed.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/library/library.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;

bool leaves_a_mark(const Expr& expr) {
    return expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix ||
           (expr.kind == ExprKind::FunctionCall && !expr.function->in_library) ||
           std::ranges::any_of(expr.operands, leaves_a_mark);
}

}  // namespace

void Checker::keep_stir(Expr draw, std::vector<Expr>& stirs) {
    const std::string name = "__stir_" + std::string(draw.function->name.text);
    if (!library::has_function(name)) return;
    ast::Function& stir = *find_library_function({file_.texts.emplace_back(name), draw.span});
    draw.function = &stir;
    draw.type = type_of(stir)->inner;
    draw.is_extra = true;
    stirs.push_back(std::move(draw));
}

void Checker::put_before(std::vector<Expr> stirs, Expr& value) {
    for (Expr& stir : stirs) {
        const DataType* type = value.type;
        value =
            ast::make_node(ExprKind::Comma, Span(value.span), std::move(stir), std::move(value));
        value.type = type;
    }
}

void Checker::drop_chance(Expr& part, std::vector<Expr>& stirs) {
    if (part.kind == ExprKind::Comma && part.operands[0].is_extra) {
        stirs.push_back(std::move(part.operands[0]));
        ast::lift(part, 1);
    }
    const bool is_draw =
        part.kind == ExprKind::FunctionCall &&
        lists("rand random rand_r drand48 lrand48 time clock", part.function->name.text);
    if (is_draw || part.builtin == OpCode::Pick) {
        Expr one =
            ast::make_constant(converted(1, Scalar::Int, part.type->scalar), part.span, part.type);
        if (is_draw) keep_stir(std::move(part), stirs);
        part = std::move(one);
    }
    for (Expr& operand : part.operands) drop_chance(operand, stirs);
}

void Checker::drop_chance(Expr& pause) {
    if (leaves_a_mark(pause)) return;
    std::vector<Expr> stirs;
    drop_chance(pause, stirs);
    put_before(std::move(stirs), pause);
}

}  // namespace interleave::lang
