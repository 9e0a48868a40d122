#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;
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

}  // namespace

Expr Parser::parse_expression() {
    Expr left = parse_assignment();
    while (accept(",")) {
        left = make_pair(ExprKind::Comma, Operator::None, std::move(left), parse_assignment());
    }
    return left;
}

Expr Parser::parse_assignment() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    Expr left = parse_binary(1);
    if (accept("?")) {
        if (peek().is(":")) refuse(peek().span, "'?:' with nothing between is", "write the value");
        Expr then = parse_expression();
        expect(":", "between the two values of '?'");
        Expr otherwise = parse_assignment();
        const Span span = left.span.through(otherwise.span);
        return make_operation(ExprKind::Conditional, Operator::None, span, std::move(left),
                              std::move(then), std::move(otherwise));
    }
    if (const auto operation = assignment_spelled(peek().text)) {
        take();
        return make_pair(ExprKind::Assign, *operation, std::move(left), parse_assignment());
    }
    return left;
}

Expr Parser::parse_binary(int lowest_precedence) {
    Expr left = parse_unary();
    while (true) {
        const Infix* infix = infix_spelled(peek().text);
        if (infix == nullptr || infix->precedence < lowest_precedence) return left;
        take();
        Expr right = parse_binary(infix->precedence + 1);
        const bool orders_pairs = is_level() && is_comparison(infix->operation) &&
                                  left.kind == ExprKind::Comma && right.kind == ExprKind::Comma;
        left = orders_pairs ? make_ordering(infix->operation, std::move(left), std::move(right))
                            : make_pair(ExprKind::Binary, infix->operation, std::move(left),
                                        std::move(right));
    }
}

Expr Parser::parse_cast() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    const Span start = take().span;
    std::shared_ptr<ast::TypeName> type = parse_type_name();
    expect(")", "after the type");
    const bool is_literal = peek().is("{");
    Expr operand = is_literal ? parse_initializer() : parse_unary();
    Expr cast = make_operation(is_literal ? ExprKind::Literal : ExprKind::Cast, Operator::None,
                               start.through(previous_span()), std::move(operand));
    cast.written = std::move(type);
    return is_literal ? parse_postfix(std::move(cast)) : std::move(cast);
}

Expr Parser::parse_unary() {
    while (accept("__extension__")) {
    }
    if (word() == "sizeof") return parse_measure(ExprKind::SizeOf);
    if (word() == "_Alignof" || word() == "__alignof__") return parse_measure(ExprKind::AlignOf);
    if (at_type_in_brackets()) return parse_cast();
    const Token& sign = peek();
    if (sign.is("&&")) refuse(sign.span, "the address of a label is", "use switch");
    const bool increments = sign.is("++") || sign.is("--");
    Operator operation = Operator::None;
    for (const Operator unary : {Operator::Negate, Operator::Not, Operator::Complement}) {
        if (sign.is(spelling_of(unary))) operation = unary;
    }
    if (operation == Operator::None && !increments && !sign.is("&") && !sign.is("+") &&
        !sign.is("*"))
        return parse_postfix(parse_primary());
    const NestingGuard guard(depth_, limits::kNesting, take().span);
    Expr operand = parse_unary();
    const Span span = sign.span.through(operand.span);
    if (increments) return make_increment(ExprKind::Assign, sign, span, std::move(operand));
    const ExprKind kind =
        sign.is("&") ? ExprKind::AddressOf : (sign.is("*") ? ExprKind::Indirect : ExprKind::Unary);
    return make_operation(kind, operation, span, std::move(operand));
}

Expr Parser::parse_postfix(Expr expr) {
    while (true) {
        const Span start = expr.span;
        if (accept("[")) {
            Expr index = parse_expression();
            expect("]", "after the index");
            expr = ast::make_node(ExprKind::Index, start, std::move(expr), std::move(index));
        } else if (peek().is(".") || peek().is("->")) {
            if (take().is("->")) expr = ast::make_node(ExprKind::Indirect, start, std::move(expr));
            measure_height(expr);
            expr = ast::make_node(ExprKind::Member, start, std::move(expr));
            expr.name = expect_name("a member's name");
            if (accept("(")) {
                expr.kind = ExprKind::MethodCall;
                parse_arguments(expr.operands);
            }
        } else if (accept("(")) {
            expr = ast::make_node(ExprKind::PointerCall, start, std::move(expr));
            parse_arguments(expr.operands);
        } else if (peek().is("++") || peek().is("--")) {
            expr = make_increment(ExprKind::Postfix, take(), start, std::move(expr));
        } else {
            return expr;
        }
        expr.span = start.through(previous_span());
        measure_height(expr);
    }
}

void Parser::parse_arguments(std::vector<Expr>& into) {
    if (accept(")")) return;
    do {
        into.push_back(parse_assignment());
    } while (accept(","));
    expect(")", "after the arguments");
}

}  // namespace interleave::lang
