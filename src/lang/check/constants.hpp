#pragma once

#include <optional>

#include "lang/parse/ast.hpp"

namespace interleave::lang {

/// The value of a checked expression, if it needs nothing but constants and (when given) `id`.
/// The address of a global is a constant.
[[nodiscard]] std::optional<Word> constant_value(const ast::Expr& expr,
                                                 std::optional<Word> thread_index = std::nullopt);

/// Whether it may stand for a pointer of any type: 0, NULL, or a call that will be refused.
[[nodiscard]] bool is_null(const ast::Expr& expr);

}  // namespace interleave::lang
