#include "lang/parse/expressions.hpp"

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/declarations.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/parse/specifiers.hpp"

namespace interleave::lang::parse {
namespace {

using ast::make_operation;

struct Infix {
    Operator operation;
    int precedence;
};

constexpr auto kInfixOperators = std::to_array<Infix>({
    {Operator::Or, 1},
    {Operator::And, 2},
    {Operator::BitOr, 3},
    {Operator::BitXor, 4},
    {Operator::BitAnd, 5},
    {Operator::Equal, 6},
    {Operator::NotEqual, 6},
    {Operator::Less, 7},
    {Operator::LessEqual, 7},
    {Operator::Greater, 7},
    {Operator::GreaterEqual, 7},
    {Operator::ShiftLeft, 8},
    {Operator::ShiftRight, 8},
    {Operator::Add, 9},
    {Operator::Subtract, 9},
    {Operator::Multiply, 10},
    {Operator::Divide, 10},
    {Operator::Remainder, 10},
});

const Infix* infix_spelled(std::string_view text) {
    for (const Infix& infix : kInfixOperators) {
        if (spelling_of(infix.operation) == text) return &infix;
    }
    return nullptr;
}

/// None for `=`, Add for `+=`, and so on.
std::optional<Operator> assignment_spelled(std::string_view text) {
    if (text == "=") return Operator::None;
    if (!text.ends_with('=') || infix_spelled(text) != nullptr) return std::nullopt;
    const Infix* infix = infix_spelled(text.substr(0, text.size() - 1));
    return infix != nullptr ? std::optional(infix->operation) : std::nullopt;
}

Expr make_pair(ExprKind kind, Operator operation, Expr left, Expr right) {
    const Span span = left.span.through(right.span);
    return make_operation(kind, operation, span, std::move(left), std::move(right));
}

void add_elements(Expr list, std::vector<Expr>& into) {
    if (list.kind != ExprKind::Comma) return into.push_back(std::move(list));
    add_elements(std::move(list.operands[0]), into);
    into.push_back(std::move(list.operands[1]));
}

/// Textbooks compare pairs, where C would see comma operators and throw half of each away.
Expr make_ordering(Operator operation, Expr left, Expr right) {
    Expr ordering = make_operation(ExprKind::Ordering, operation, left.span.through(right.span));
    add_elements(std::move(left), ordering.operands);
    const std::size_t length = ordering.operands.size();
    add_elements(std::move(right), ordering.operands);
    if (ordering.operands.size() != 2 * length) {
        throw SourceError(ordering.span, "the two lists being compared differ in length",
                          "compare like with like: (a, i) < (b, j)");
    }
    measure_height(ordering);
    return ordering;
}

Expr make_increment(ExprKind kind, const Token& sign, Span span, Expr target) {
    return make_operation(kind, sign.is("++") ? Operator::Add : Operator::Subtract, span,
                          std::move(target), ast::make_constant(1, sign.span));
}

Expr parse_binary(Input& in, int lowest_precedence) {
    Expr left = parse_unary(in);
    while (true) {
        const Infix* infix = infix_spelled(in.peek().text);
        if (infix == nullptr || infix->precedence < lowest_precedence) return left;
        in.take();
        Expr right = parse_binary(in, infix->precedence + 1);
        const bool orders_pairs = in.is_level() && is_comparison(infix->operation) &&
                                  left.kind == ExprKind::Comma && right.kind == ExprKind::Comma;
        left = orders_pairs ? make_ordering(infix->operation, std::move(left), std::move(right))
                            : make_pair(ExprKind::Binary, infix->operation, std::move(left),
                                        std::move(right));
    }
}

Expr parse_cast(Input& in) {
    const NestingGuard guard = in.nest();
    const Span start = in.take().span;
    std::shared_ptr<ast::TypeName> type = parse_type_name(in);
    in.expect(")", "after the type");
    const bool is_literal = in.peek().is("{");
    Expr operand = is_literal ? parse_initializer(in) : parse_unary(in);
    Expr cast = make_operation(is_literal ? ExprKind::Literal : ExprKind::Cast, Operator::None,
                               start.through(in.previous_span()), std::move(operand));
    cast.written = std::move(type);
    return is_literal ? parse_postfix(in, std::move(cast)) : std::move(cast);
}

}  // namespace

Expr parse_expression(Input& in) {
    Expr left = parse_assignment(in);
    while (in.accept(",")) {
        left = make_pair(ExprKind::Comma, Operator::None, std::move(left), parse_assignment(in));
    }
    return left;
}

Expr parse_assignment(Input& in) {
    const NestingGuard guard = in.nest();
    Expr left = parse_binary(in, 1);
    if (in.accept("?")) {
        if (in.peek().is(":"))
            refuse(in.peek().span, "'?:' with nothing between is", "write the value");
        Expr then = parse_expression(in);
        in.expect(":", "between the two values of '?'");
        Expr otherwise = parse_assignment(in);
        const Span span = left.span.through(otherwise.span);
        return make_operation(ExprKind::Conditional, Operator::None, span, std::move(left),
                              std::move(then), std::move(otherwise));
    }
    if (const auto operation = assignment_spelled(in.peek().text)) {
        in.take();
        return make_pair(ExprKind::Assign, *operation, std::move(left), parse_assignment(in));
    }
    return left;
}

Expr parse_unary(Input& in) {
    while (in.accept("__extension__")) {
    }
    if (in.word() == "sizeof") return parse_measure(in, ExprKind::SizeOf);
    if (in.word() == "_Alignof" || in.word() == "__alignof__")
        return parse_measure(in, ExprKind::AlignOf);
    if (at_type_in_brackets(in)) return parse_cast(in);
    const Token& sign = in.peek();
    if (sign.is("&&")) refuse(sign.span, "the address of a label is", "use switch");
    const bool increments = sign.is("++") || sign.is("--");
    Operator operation = Operator::None;
    for (const Operator unary : {Operator::Negate, Operator::Not, Operator::Complement}) {
        if (sign.is(spelling_of(unary))) operation = unary;
    }
    if (operation == Operator::None && !increments && !sign.is("&") && !sign.is("+") &&
        !sign.is("*"))
        return parse_postfix(in, parse_primary(in));
    const NestingGuard guard = in.nest();
    in.take();
    Expr operand = parse_unary(in);
    const Span span = sign.span.through(operand.span);
    if (increments) return make_increment(ExprKind::Assign, sign, span, std::move(operand));
    const ExprKind kind =
        sign.is("&") ? ExprKind::AddressOf : (sign.is("*") ? ExprKind::Indirect : ExprKind::Unary);
    return make_operation(kind, operation, span, std::move(operand));
}

Expr parse_postfix(Input& in, Expr expr) {
    while (true) {
        const Span start = expr.span;
        if (in.accept("[")) {
            Expr index = parse_expression(in);
            in.expect("]", "after the index");
            expr = ast::make_node(ExprKind::Index, start, std::move(expr), std::move(index));
        } else if (in.peek().is(".") || in.peek().is("->")) {
            if (in.take().is("->"))
                expr = ast::make_node(ExprKind::Indirect, start, std::move(expr));
            measure_height(expr);
            expr = ast::make_node(ExprKind::Member, start, std::move(expr));
            expr.name = in.expect_name("a member's name");
            if (in.accept("(")) {
                expr.kind = ExprKind::MethodCall;
                parse_arguments(in, expr.operands);
            }
        } else if (in.accept("(")) {
            expr = ast::make_node(ExprKind::PointerCall, start, std::move(expr));
            parse_arguments(in, expr.operands);
        } else if (in.peek().is("++") || in.peek().is("--")) {
            expr = make_increment(ExprKind::Postfix, in.take(), start, std::move(expr));
        } else {
            return expr;
        }
        expr.span = start.through(in.previous_span());
        measure_height(expr);
    }
}

void parse_arguments(Input& in, std::vector<Expr>& into) {
    if (in.accept(")")) return;
    do {
        into.push_back(parse_assignment(in));
    } while (in.accept(","));
    in.expect(")", "after the arguments");
}

}  // namespace interleave::lang::parse
