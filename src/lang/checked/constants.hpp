#pragma once

#include <optional>

#include "lang/checked/expr.hpp"

namespace interleave::lang::checked {

[[nodiscard]] inline Expr make_constant(Word value, Span span, const DataType* type) {
    return {Constant{value}, span, type};
}

/// The value of an expression, if it needs nothing but constants and (when given) `id`. The address
/// of a global is a constant.
[[nodiscard]] std::optional<Word> constant_value(const Expr& expr,
                                                 std::optional<Word> thread_index = std::nullopt);

/// Whether it may stand for a pointer of any type: 0, NULL, or a call that will be refused.
[[nodiscard]] bool is_null(const Expr& expr);

}  // namespace interleave::lang::checked
