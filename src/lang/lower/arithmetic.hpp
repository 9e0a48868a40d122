#pragma once

#include <cstdint>

#include "lang/lower/draft.hpp"

/// Ops on values that have been worked out.
namespace interleave::lang::lower {

Operand compute(Draft& draft, Operator operation, Operand a, Operand b, std::uint32_t free_from,
                Span span);
/// The same, for arithmetic that the user wrote.
Operand calculate(Draft& draft, Operator operation, Operand a, Operand b, std::uint32_t free_from,
                  Span span);
Operand copy_to_register(Draft& draft, Operand value, Span span);
Operand convert(Draft& draft, Operand value, Scalar to, Span span);
void move(Draft& draft, Operand to, Operand value, Span span);
Operand advance(Draft& draft, Operand pointer, Operand count, Operand size, std::uint32_t bound,
                Span span);
void branch(Draft& draft, Operator operation, Operand a, Operand b, Span span, Label if_true,
            Label if_false);

}  // namespace interleave::lang::lower
