#pragma once

#include <optional>

#include "lang/parse/ast.hpp"

namespace interleave::lang {

/// The value of a checked expression, if it needs nothing but constants and (when given) `id`.
[[nodiscard]] std::optional<Word> constant_value(const ast::Expr& expr,
                                                 std::optional<Word> thread_index = std::nullopt);

}  // namespace interleave::lang
