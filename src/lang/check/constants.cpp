#include "lang/check/constants.hpp"

#include <cstddef>
#include <cstdint>

namespace interleave::lang {

using ast::ExprKind;

namespace {

std::optional<Word> constant_address(const ast::Expr& place, std::optional<Word> thread_index) {
    if (place.kind != ExprKind::Indirect) return std::nullopt;
    const std::optional<Word> start = constant_value(place.operands[0], thread_index);
    return start ? std::optional(advanced(*start, place.value, 1)) : std::nullopt;
}

}  // namespace

std::optional<Word> constant_value(const ast::Expr& expr, std::optional<Word> thread_index) {
    const auto operand = [&](std::size_t i) {
        return constant_value(expr.operands[i], thread_index);
    };
    const auto first_scalar = [&] { return expr.operands[0].type->scalar; };
    switch (expr.kind) {
        case ExprKind::Constant: return expr.value;
        case ExprKind::ThreadIndex: return thread_index;
        case ExprKind::Unary: {
            const auto a = operand(0);
            return a ? apply(expr.operation, *a, 0, first_scalar()) : std::nullopt;
        }
        case ExprKind::Binary: {
            const auto a = operand(0);
            if (!a) return std::nullopt;
            if (expr.operation == Operator::And && *a == 0) return 0;
            if (expr.operation == Operator::Or && *a != 0) return 1;
            const auto b = operand(1);
            if (b && (expr.operation == Operator::And || expr.operation == Operator::Or))
                return *b != 0;
            return b ? apply(expr.operation, *a, *b, first_scalar()) : std::nullopt;
        }
        case ExprKind::Conditional: {
            const auto condition = expr.type->is_scalar() ? operand(0) : std::nullopt;
            return condition ? operand(*condition != 0 ? 1 : 2) : std::nullopt;
        }
        case ExprKind::Cast: {
            const auto a = expr.type->is_scalar() ? operand(0) : std::nullopt;
            return a ? std::optional(converted(*a, first_scalar(), expr.type->scalar))
                     : std::nullopt;
        }
        case ExprKind::AddressOf: return constant_address(expr.operands[0], thread_index);
        // Within an expression, an array stands for its address.
        case ExprKind::Indirect:
            return expr.type->is(DataType::Kind::Array) ? constant_address(expr, thread_index)
                                                        : std::nullopt;
        case ExprKind::Element: {
            const auto start = operand(0);
            const auto index = start ? operand(1) : std::nullopt;
            const auto size = index ? operand(2) : std::nullopt;
            if (!size || (expr.extent != 0 && static_cast<std::uint64_t>(*index) >= expr.extent))
                return std::nullopt;
            return advanced(*start, *index, *size);
        }
        default: return std::nullopt;
    }
}

bool is_null(const ast::Expr& expr) {
    if (expr.builtin == OpCode::Refuse) return true;
    const bool may_be = expr.type->is_integer() || (expr.type->is(DataType::Kind::Pointer) &&
                                                    expr.type->inner->is(DataType::Kind::Void) &&
                                                    expr.type->inner->qualifiers == Qualifiers{});
    return may_be && constant_value(expr) == 0;
}

}  // namespace interleave::lang
