#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "lang/limits.hpp"
#include "lang/parse/ast.hpp"
#include "lang/text/source_error.hpp"

/// Makers of syntax.
namespace interleave::lang::ast {

/// A long chain such as 1+1+1... is parsed by a loop but walked by recursion, so it counts too.
inline void measure_height(Expr& expr) {
    for (const Expr& operand : expr.operands)
        expr.height = std::max(expr.height, operand.height + 1);
    const NestingGuard guard(expr.height, limits::kNesting, expr.span);
}

template <typename... Operands>
Expr make_node(ExprKind kind, Span span, Operands&&... operands) {
    Expr expr;
    expr.kind = kind;
    expr.span = span;
    expr.operands.reserve(sizeof...(operands));
    (expr.operands.push_back(std::forward<Operands>(operands)), ...);
    return expr;
}

template <typename... Operands>
Expr make_operation(ExprKind kind, Operator operation, Span span, Operands&&... operands) {
    Expr expr = make_node(kind, span, std::forward<Operands>(operands)...);
    expr.operation = operation;
    measure_height(expr);
    return expr;
}

inline Expr make_constant(Word value, Span span) {
    Expr expr = make_node(ExprKind::Constant, span);
    expr.value = value;
    return expr;
}

inline Expr make_named(ExprKind kind, const Name& name) {
    Expr expr = make_node(kind, name.span);
    expr.name = name;
    return expr;
}

inline Expr make_string(const Name& bytes, Scalar letter = Scalar::Char) {
    Expr expr = make_named(ExprKind::String, bytes);
    expr.scalar = letter;
    return expr;
}

/// Replaces a node by one of its own operands.
inline void lift(Expr& expr, std::size_t operand = 0) {
    Expr inner = std::move(expr.operands[operand]);
    expr = std::move(inner);
}

inline Stmt make_statement(StmtKind kind, Span span) {
    Stmt statement;
    statement.kind = kind;
    statement.span = statement.close = span;
    return statement;
}

inline Stmt make_evaluation(Expr expr) {
    Stmt statement = make_statement(StmtKind::Evaluate, expr.span);
    statement.expr = std::move(expr);
    return statement;
}

}  // namespace interleave::lang::ast
