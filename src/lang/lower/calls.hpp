#pragma once

#include <cstddef>
#include <vector>

#include "lang/lower/draft.hpp"

/// Calls: expanded in place, unless they recur.
namespace interleave::lang::lower {

void invoke(Draft& draft, const Function& function, std::vector<Operand> arguments, Operand result,
            Span span);
/// Gives argument `i` a home for as long as the call lasts.
Operand pass(Draft& draft, const Function& function, std::size_t i, Operand value, Span span);
Operand lower_call(Draft& draft, const Expr& expr, const checked::FunctionCall& call,
                   bool value_needed);
void refuse_bodiless(Draft& draft, Operand pointer, Span span);
Operand lower_pointer_call(Draft& draft, const Expr& expr, const checked::PointerCall& call);

}  // namespace interleave::lang::lower
