#include "lang/read/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "lang/limits.hpp"
#include "lang/read/literals.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

struct Value {
    std::uint64_t bits = 0;
    bool is_unsigned = false;

    [[nodiscard]] std::int64_t as_signed() const { return static_cast<std::int64_t>(bits); }
    [[nodiscard]] bool is_negative() const { return !is_unsigned && as_signed() < 0; }
    [[nodiscard]] bool is_true() const { return bits != 0; }
};

Value truth(bool holds) {
    return {holds ? 1U : 0U};
}

/// From 1 for the loosest; 0 for a token that is no binary operator.
std::size_t precedence_of(const Token& token) {
    static constexpr std::array<std::string_view, 10> kLevels{
        "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"};
    for (std::size_t level = 0; level < kLevels.size(); ++level) {
        for (std::string_view signs = kLevels[level]; !signs.empty();) {
            if (token.is(take_word(signs))) return level + 1;
        }
    }
    return 0;
}

/// As in GCC, a negative count shifts the other way, and a large one shifts everything out.
Value shifted(Value value, Value count, bool leftwards) {
    const std::uint64_t places = count.is_negative() ? 0 - count.bits : count.bits;
    if (leftwards != count.is_negative())
        return {places < 64 ? value.bits << places : 0, value.is_unsigned};
    const std::uint64_t sign = value.is_negative() ? ~std::uint64_t{0} : 0;
    return {places < 64 ? ((value.bits ^ sign) >> places) ^ sign : sign, value.is_unsigned};
}

std::uint64_t divided(Value left, Value right, bool wants_remainder) {
    if (right.bits == 0) return 0;  // Only where the value is not used.
    if (left.is_unsigned || right.is_unsigned)
        return wants_remainder ? left.bits % right.bits : left.bits / right.bits;
    // The least number divided by -1 would trap.
    if (right.as_signed() == -1) return wants_remainder ? 0 : 0 - left.bits;
    return static_cast<std::uint64_t>(wants_remainder ? left.as_signed() % right.as_signed()
                                                      : left.as_signed() / right.as_signed());
}

Value combined(const Token& sign, Value left, Value right) {
    const bool is_unsigned = left.is_unsigned || right.is_unsigned;
    const auto order =
        is_unsigned ? left.bits <=> right.bits : left.as_signed() <=> right.as_signed();
    if (sign.is("||")) return truth(left.is_true() || right.is_true());
    if (sign.is("&&")) return truth(left.is_true() && right.is_true());
    if (sign.is("==")) return truth(order == 0);
    if (sign.is("!=")) return truth(order != 0);
    if (sign.is("<")) return truth(order < 0);
    if (sign.is(">")) return truth(order > 0);
    if (sign.is("<=")) return truth(order <= 0);
    if (sign.is(">=")) return truth(order >= 0);
    if (sign.is("<<") || sign.is(">>")) return shifted(left, right, sign.is("<<"));
    if (sign.is("|")) return {left.bits | right.bits, is_unsigned};
    if (sign.is("^")) return {left.bits ^ right.bits, is_unsigned};
    if (sign.is("&")) return {left.bits & right.bits, is_unsigned};
    if (sign.is("+")) return {left.bits + right.bits, is_unsigned};
    if (sign.is("-")) return {left.bits - right.bits, is_unsigned};
    if (sign.is("*")) return {left.bits * right.bits, is_unsigned};
    return {divided(left, right, sign.is("%")), is_unsigned};
}

/// Evaluates as it parses. `is_used` is false in an operand that is short-circuited.
class Condition {
public:
    Condition(Preprocessing& state, std::span<const Token> expression, Span whole)
        : state_(state),
          expander_(state, {expression.begin(), expression.end()}),
          whole_(whole),
          token_(expander_.next()) {}

    bool holds() {
        const Value value = parse_list(true);
        if (token_.kind != TokenKind::End) fail_expected("an operator");
        return value.is_true();
    }

private:
    Token take() { return std::exchange(token_, expander_.next()); }

    bool accept(std::string_view spelling) {
        if (!token_.is(spelling)) return false;
        take();
        return true;
    }

    void expect(std::string_view spelling) {
        if (!accept(spelling)) fail_expected(fmt::format("'{}'", spelling));
    }

    [[noreturn]] void fail_expected(std::string_view what) const {
        reject_if_foreign(token_);
        const bool at_end = token_.kind == TokenKind::End;
        throw SourceError(
            at_end ? whole_ : token_.span,
            fmt::format("expected {} in this condition, found {}", what,
                        at_end ? "the end of the line" : fmt::format("'{}'", token_.text)),
            "#if knows only whole numbers, macros and defined(NAME)");
    }

    Value parse_list(bool is_used) {
        Value value = parse_choice(is_used);
        while (accept(",")) value = parse_choice(is_used);
        return value;
    }

    Value parse_choice(bool is_used) {
        const Value test = parse_binary(1, is_used);
        if (!accept("?")) return test;
        const NestingGuard guard(depth_, limits::kNesting, whole_);
        const Value yes = parse_list(is_used && test.is_true());
        expect(":");
        const Value no = parse_choice(is_used && !test.is_true());
        return {test.is_true() ? yes.bits : no.bits, yes.is_unsigned || no.is_unsigned};
    }

    Value parse_binary(std::size_t loosest, bool is_used) {
        Value left = parse_unary(is_used);
        while (precedence_of(token_) >= loosest) {
            const Token sign = take();
            const bool is_decided = sign.is(left.is_true() ? "||" : "&&");
            const Value right = parse_binary(precedence_of(sign) + 1, is_used && !is_decided);
            if (is_used && right.bits == 0 && (sign.is("/") || sign.is("%")))
                throw SourceError(sign.span, "this condition divides by zero",
                                  "a name that is not a macro counts as 0 here");
            left = combined(sign, left, right);
        }
        return left;
    }

    Value parse_unary(bool is_used) {
        const NestingGuard guard(depth_, limits::kNesting, whole_);
        if (accept("+")) return parse_unary(is_used);
        if (accept("!")) return truth(!parse_unary(is_used).is_true());
        if (token_.is("-") || token_.is("~")) {
            const bool negates = take().is("-");
            const Value value = parse_unary(is_used);
            return {negates ? 0 - value.bits : ~value.bits, value.is_unsigned};
        }
        if (!accept("(")) return parse_operand(is_used);
        const Value value = parse_list(is_used);
        expect(")");
        return value;
    }

    Value parse_operand(bool is_used) {
        if (token_.is("defined")) return parse_defined();
        if (token_.is("__has_include")) return parse_has_include(is_used);
        if (token_.kind == TokenKind::Name) return truth(take().is("true"));
        if (token_.kind == TokenKind::Character) {
            const bool is_unsigned = token_.text.starts_with('u') || token_.text.starts_with('U');
            return {static_cast<std::uint64_t>(read_character(take())), is_unsigned};
        }
        if (token_.kind != TokenKind::Number) fail_expected("a value");
        const NumberLiteral number = read_number(token_);
        if (number.is_floating) fail_expected("a whole number");
        take();
        return {number.integer,
                number.is_unsigned || static_cast<std::int64_t>(number.integer) < 0};
    }

    Value parse_defined() {
        token_ = expander_.next_unexpanded();
        const bool has_parentheses = token_.is("(");
        if (has_parentheses) token_ = expander_.next_unexpanded();
        if (token_.kind != TokenKind::Name) fail_expected("a name after 'defined'");
        const bool is_defined = ask_if_defined(state_, take().text);
        if (has_parentheses) expect(")");
        return truth(is_defined);
    }

    Value parse_has_include(bool is_used) {
        take();
        expect("(");
        // What is written between < and > is not expanded: it may well hold `linux`.
        const bool is_literal = token_.is("<") && !token_.from_macro;
        std::vector<Token> operand;
        while (token_.kind != TokenKind::End && !token_.is(")")) {
            operand.push_back(token_);
            token_ = is_literal ? expander_.next_unexpanded() : expander_.next();
        }
        const std::optional<HeaderName> header = header_name_in(operand);
        if (!header || header->token_count != operand.size())
            throw SourceError(whole_, "__has_include needs the name of a header",
                              "write __has_include(<stdio.h>)");
        expect(")");
        return truth(is_used && state_.files.can_include(*header, whole_));
    }

    Preprocessing& state_;
    Expander expander_;
    Span whole_;
    Token token_;
    int depth_ = 0;
};

}  // namespace

bool condition_holds(Preprocessing& state, std::span<const Token> expression, Span whole) {
    return Condition(state, expression, whole).holds();
}

bool ask_if_defined(Preprocessing& state, std::string_view name) {
    if (is_users(state.files.provenance())) state.workspace.note_tested(name);
    return state.macros.find(name) != nullptr;
}

}  // namespace interleave::lang
