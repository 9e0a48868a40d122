#include "lang/parse/primaries.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "lang/parse/declarations.hpp"
#include "lang/parse/expressions.hpp"
#include "lang/parse/specifiers.hpp"
#include "lang/parse/statements.hpp"
#include "lang/parse/textbook.hpp"
#include "lang/read/literals.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

Scalar type_of_integer(const NumberLiteral& number, bool is_level) {
    const bool may_be_unsigned = number.is_unsigned || !number.is_decimal;
    if (!number.is_long) {
        // A level's int has always taken 0xFFFFFFFF, and the 2147483648 of -2147483648.
        const std::uint64_t largest =
            !is_level ? INT32_MAX : (number.is_decimal ? 0x80000000U : UINT32_MAX);
        if (!number.is_unsigned && number.integer <= largest) return Scalar::Int;
        if (may_be_unsigned && number.integer <= UINT32_MAX) return Scalar::Unsigned;
    }
    return number.is_unsigned || number.integer > INT64_MAX ? Scalar::UnsignedLong : Scalar::Long;
}

Scalar letter_of(const Token& string) {
    if (string.text.starts_with('L')) return Scalar::Int;
    if (string.text.starts_with('U')) return Scalar::Unsigned;
    return string.text.starts_with("u\"") ? Scalar::UnsignedShort : Scalar::Char;
}

/// (sizeof(type) + 7) / 8
Expr longs_in(const ast::TypeName& type, Span span) {
    Expr size = ast::make_node(ExprKind::SizeOf, span);
    size.written = std::make_shared<ast::TypeName>(type);
    Expr padded = ast::make_operation(ExprKind::Binary, Operator::Add, span, std::move(size),
                                      ast::make_constant(7, span));
    return ast::make_operation(ExprKind::Binary, Operator::Divide, span, std::move(padded),
                               ast::make_constant(8, span));
}

/// `start` is where generated code stands; it counts only if there is nothing else.
Span extent_of(const Stmt& statement, Span start) {
    Span extent =
        statement.close == Span{} ? statement.span : statement.span.through(statement.close);
    for (const Stmt& child : statement.children) {
        const Span more = extent_of(child, start);
        if (more != start) extent = extent == start ? more : extent.through(more);
    }
    return extent;
}

Expr parse_number(Input& in) {
    const Token& token = in.take();
    Expr expr = ast::make_constant(0, token.span);
    expr.name = {token.text, token.span};
    if (token.kind == TokenKind::Character) {
        expr.value = read_character(token);
        return expr;
    }
    const NumberLiteral number = read_number(token);
    if (!number.is_floating) {
        expr.scalar = type_of_integer(number, in.is_level());
        expr.is_long_long =
            size_of(expr.scalar) == 8 && lower_case(std::string(token.text)).contains("ll");
        expr.value = from_bits(static_cast<Word>(number.integer), expr.scalar);
    } else if (number.is_long) {
        refuse(token.span, "'long double' is", "remove the L");
    } else {
        expr.scalar = number.is_float ? Scalar::Float : Scalar::Double;
        expr.value =
            number.is_float ? word_of(static_cast<float>(number.real)) : word_of(number.real);
    }
    return expr;
}

std::optional<Expr> parse_compiler_builtin(Input& in) {
    const Token& keyword = in.peek();
    if (!in.peek(1).is("(") || !(lists("_Generic __builtin_offsetof __builtin_va_arg", in.word()) ||
                                 (in.holes && lists("__task __team_task", keyword.text))))
        return std::nullopt;
    in.take();
    in.take();
    Expr expr = ast::make_node(ExprKind::Generic, keyword.span);
    if (keyword.is("__builtin_offsetof")) {
        expr.kind = ExprKind::OffsetOf;
        expr.written = parse_type_name(in);
        in.expect(",", "after the type");
        expr.operands.push_back(
            ast::make_named(ExprKind::Member, in.expect_name("a member's name")));
        while (std::optional<Expr> more = parse_designator(in))
            expr.operands.push_back(std::move(*more));
    } else if (keyword.is("__builtin_va_arg")) {
        // Each argument has whole longs to itself: *(type *)list, which then moves past them.
        Expr list = parse_assignment(in);
        in.expect(",", "after the list");
        const std::shared_ptr<ast::TypeName> type = parse_type_name(in);
        Expr next = ast::make_operation(ExprKind::Postfix, Operator::Add, keyword.span,
                                        std::move(list), longs_in(*type, keyword.span));
        Expr cast = ast::make_node(ExprKind::Cast, keyword.span, std::move(next));
        cast.written = type;
        cast.written->derivations.push_back({ast::Derivation::Kind::Pointer, keyword.span});
        measure_height(cast);
        expr = ast::make_node(ExprKind::Indirect, keyword.span, std::move(cast));
    } else if (keyword.text.ends_with("_task")) {
        // __task(name, number, body)
        expr.kind = keyword.is("__team_task") ? ExprKind::TeamTask : ExprKind::Task;
        expr.name = {in.take().text, keyword.span};
        in.take();
        expr.operands.push_back(parse_assignment(in));
        in.take();
        expr.block = std::make_shared<Stmt>(parse_block(in));
        expr.block->extent = extent_of(*expr.block, keyword.span);
    } else {
        expr.operands.push_back(parse_assignment(in));
        while (in.accept(",")) {
            Expr& choice =
                expr.operands.emplace_back(ast::make_node(ExprKind::Cast, in.peek().span));
            if (!in.accept("default")) choice.written = parse_type_name(in);
            in.expect(":", "after the type");
            choice.operands.push_back(parse_assignment(in));
            measure_height(choice);
        }
    }
    in.expect(")", "after the arguments");
    expr.span = keyword.span.through(in.previous_span());
    measure_height(expr);
    return expr;
}

}  // namespace

Expr parse_strings(Input& in) {
    if (in.peek().kind != TokenKind::String)
        in.fail_expected("a string", "write it in double quotes");
    const Span start = in.peek().span;
    std::string& bytes = in.texts.emplace_back();
    // One wide part makes them all wide.
    Scalar letter = Scalar::Char;
    for (std::size_t ahead = 0; in.peek(ahead).kind == TokenKind::String; ++ahead)
        letter = std::max(letter, letter_of(in.peek(ahead)));
    while (in.peek().kind == TokenKind::String)
        bytes += letter == Scalar::Char ? read_string(in.take())
                                        : read_wide_string(in.take(), size_of(letter));
    return ast::make_string({bytes, start.through(in.previous_span())}, letter);
}

Expr parse_measure(Input& in, ExprKind kind) {
    const NestingGuard guard = in.nest();
    const Token& keyword = in.take();
    Expr measure = ast::make_node(kind, keyword.span);
    if (at_type_in_brackets(in) && !in.peek(in.past_brackets(0)).is("{")) {
        in.take();
        measure.written = parse_type_name(in);
        in.expect(")", "after the type");
    } else {
        // What follows `typeof (x)` is a declarator, and no part of x.
        measure.operands.push_back(keyword.is("sizeof") ? parse_unary(in) : parse_primary(in));
    }
    measure.span = keyword.span.through(in.previous_span());
    measure_height(measure);
    return measure;
}

Expr parse_primary(Input& in) {
    const Token& token = in.peek();
    if (in.holes && in.accept("$e")) return next_filling(in.holes->values);
    if (in.accept("(")) {
        Expr inner = ast::make_node(ExprKind::Statements, token.span);
        if (in.peek().is("{")) {
            inner.block = std::make_shared<Stmt>(parse_block(in));
        } else {
            inner = parse_expression(in);
        }
        in.expect(")", "to close the '('");
        inner.span = token.span.through(in.previous_span());
        return inner;
    }
    if (token.kind == TokenKind::Number || token.kind == TokenKind::Character)
        return parse_number(in);
    if (token.kind == TokenKind::String) return parse_strings(in);
    if (lists("__func__ __FUNCTION__ __PRETTY_FUNCTION__", token.text))
        return ast::make_string({in.function.name, in.take().span});
    if (std::optional<Expr> builtin = parse_compiler_builtin(in)) return std::move(*builtin);
    if (token.is("new")) refuse_java(in);
    if (!in.at_name() && !(in.is_level() && truth_named(token.text)))
        in.fail_expected("a value", "write a number, a name or a call here");
    Expr expr = ast::make_named(ExprKind::Identifier, {token.text, in.take().span});
    expr.is_generated = in.in_library();
    if (in.accept("(")) {
        expr.kind = ExprKind::Call;
        in.function.starts_va_list = in.function.starts_va_list || token.is("__builtin_va_start");
        parse_arguments(in, expr.operands);
        expr.span = token.span.through(in.previous_span());
        measure_height(expr);
    }
    return expr;
}

}  // namespace interleave::lang::parse
