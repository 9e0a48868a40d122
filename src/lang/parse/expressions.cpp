#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "lang/limits.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/source_error.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;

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

/// A long chain such as 1+1+1... is parsed by a loop but walked by recursion, so it counts too.
void measure_height(Expr& expr) {
    for (const Expr& operand : expr.operands) {
        expr.height = std::max(expr.height, operand.height + 1);
    }
    const NestingGuard guard(expr.height, limits::kNesting, expr.span);
}

template <typename... Operands>
Expr make_node(ExprKind kind, Operator operation, Span span, Operands&&... operands) {
    Expr expr;
    expr.kind = kind;
    expr.operation = operation;
    expr.span = span;
    (expr.operands.push_back(std::forward<Operands>(operands)), ...);
    measure_height(expr);
    return expr;
}

Expr make_pair(ExprKind kind, Operator operation, Expr left, Expr right) {
    const Span span = left.span.through(right.span);
    return make_node(kind, operation, span, std::move(left), std::move(right));
}

void add_elements(Expr list, std::vector<Expr>& into) {
    if (list.kind != ExprKind::Comma) return into.push_back(std::move(list));
    add_elements(std::move(list.operands[0]), into);
    into.push_back(std::move(list.operands[1]));
}

/// Textbooks compare pairs, where C would see comma operators and throw half of each away.
Expr make_binary(Operator operation, Expr left, Expr right) {
    if (!is_comparison(operation) || left.kind != ExprKind::Comma || right.kind != ExprKind::Comma)
        return make_pair(ExprKind::Binary, operation, std::move(left), std::move(right));
    Expr ordering = make_node(ExprKind::Ordering, operation, left.span.through(right.span));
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
    Expr one = make_node(ExprKind::Constant, Operator::None, sign.span);
    one.value = 1;
    return make_node(kind, sign.is("++") ? Operator::Add : Operator::Subtract, span,
                     std::move(target), std::move(one));
}

Word read_number(const Token& token) {
    std::string_view digits = token.text;
    int base = digits.starts_with('0') ? 8 : 10;
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
        base = 16;
        digits.remove_prefix(2);
    }
    std::uint32_t value = 0;
    const char* last = digits.data() + digits.size();
    const auto [end, error] = std::from_chars(digits.data(), last, value, base);
    // 2147483648 is allowed, so that -2147483648 can be written.
    if (error == std::errc::result_out_of_range || (base == 10 && value > 0x80000000U)) {
        throw SourceError(token.span, "this number does not fit in 32 bits",
                          "the largest int is 2147483647");
    }
    if (error != std::errc{} || end != last) {
        throw SourceError(token.span, fmt::format("'{}' is not a number", token.text),
                          "write a whole number such as 42 or 0x2A");
    }
    return static_cast<Word>(value);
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
        Expr then = parse_expression();
        expect(":", "between the two values of '?'");
        Expr otherwise = parse_assignment();
        const Span span = left.span.through(otherwise.span);
        return make_node(ExprKind::Conditional, Operator::None, span, std::move(left),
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
        left = make_binary(infix->operation, std::move(left), parse_binary(infix->precedence + 1));
    }
}

Expr Parser::parse_unary() {
    reject_pointer();
    const Token& sign = peek();
    if (sign.kind != TokenKind::Symbol || sign.is("(")) return parse_postfix();
    const bool increments = sign.is("++") || sign.is("--");
    Operator operation = Operator::None;
    for (const Operator unary : {Operator::Negate, Operator::Not, Operator::Complement}) {
        if (sign.is(spelling_of(unary))) operation = unary;
    }
    if (operation == Operator::None && !increments && !sign.is("&") && !sign.is("+")) {
        return parse_postfix();
    }
    const NestingGuard guard(depth_, limits::kNesting, take().span);
    Expr operand = parse_unary();
    const Span span = sign.span.through(operand.span);
    if (increments) return make_increment(ExprKind::Assign, sign, span, std::move(operand));
    return make_node(sign.is("&") ? ExprKind::AddressOf : ExprKind::Unary, operation, span,
                     std::move(operand));
}

Expr Parser::parse_postfix() {
    Expr expr = parse_primary();
    while (true) {
        const Span start = expr.span;
        if (accept("[")) {
            Expr index = parse_expression();
            expect("]", "after the index");
            expr = make_node(ExprKind::Index, Operator::None, start.through(previous_span()),
                             std::move(expr), std::move(index));
        } else if (accept(".")) {
            expr = make_node(ExprKind::Member, Operator::None, start, std::move(expr));
            expr.name = expect_name("a name after '.'");
            if (accept("(")) {
                expr.kind = ExprKind::MethodCall;
                parse_arguments(expr.operands);
                measure_height(expr);
            }
            expr.span = start.through(previous_span());
        } else if (peek().is("++") || peek().is("--")) {
            const Token& sign = take();
            expr =
                make_increment(ExprKind::Postfix, sign, start.through(sign.span), std::move(expr));
        } else {
            return expr;
        }
    }
}

Expr Parser::parse_primary() {
    const Token& token = peek();
    if (accept("(")) {
        Expr inner = parse_expression();
        expect(")", "to close the '('");
        inner.span = token.span.through(previous_span());
        return inner;
    }
    Expr expr = make_node(ExprKind::Constant, Operator::None, token.span);
    if (token.kind == TokenKind::Number) {
        expr.value = read_number(take());
        if (peek().is(".") && peek(1).kind == TokenKind::Number) {
            throw SourceError(token.span.through(peek(1).span), "the language has no fractions",
                              "use whole numbers");
        }
        return expr;
    }
    if (token.kind != TokenKind::Name || (is_reserved(token.text) && !truth_named(token.text))) {
        fail_expected("a value", "write a number, a name or a call here");
    }
    expr.kind = ExprKind::Identifier;
    expr.name = {token.text, take().span};
    if (accept("(")) {
        expr.kind = ExprKind::Call;
        parse_arguments(expr.operands);
        expr.span = token.span.through(previous_span());
        measure_height(expr);
    }
    return expr;
}

void Parser::parse_arguments(std::vector<Expr>& into) {
    if (accept(")")) return;
    do {
        into.push_back(parse_assignment());
    } while (accept(","));
    expect(")", "after the arguments");
}

}  // namespace interleave::lang
