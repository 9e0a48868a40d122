#include "lang/check/constants.hpp"

#include <cstddef>

namespace interleave::lang {

std::optional<Word> constant_value(const ast::Expr& expr, std::optional<Word> thread_index) {
    using ast::ExprKind;
    const auto operand = [&](std::size_t i) {
        return constant_value(expr.operands[i], thread_index);
    };
    switch (expr.kind) {
        case ExprKind::Constant: return expr.value;
        case ExprKind::ThreadIndex: return thread_index;
        case ExprKind::Unary: {
            const auto a = operand(0);
            return a ? apply(expr.operation, *a, 0) : std::nullopt;
        }
        case ExprKind::Binary: {
            const auto a = operand(0);
            if (!a) return std::nullopt;
            if (expr.operation == Operator::And && *a == 0) return 0;
            if (expr.operation == Operator::Or && *a != 0) return 1;
            const auto b = operand(1);
            return b ? apply(expr.operation, *a, *b) : std::nullopt;
        }
        case ExprKind::Conditional: {
            const auto condition = operand(0);
            return condition ? operand(*condition != 0 ? 1 : 2) : std::nullopt;
        }
        default: return std::nullopt;
    }
}

}  // namespace interleave::lang
