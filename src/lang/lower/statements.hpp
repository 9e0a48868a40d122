#pragma once

#include <string_view>

#include "lang/lower/draft.hpp"

/// Statements.
namespace interleave::lang::lower {

/// A block's statements, or any other statement itself.
void lower_contents(Draft& draft, const Stmt& statement);
void lower_scoped(Draft& draft, const Stmt& statement);
void lower_statement(Draft& draft, const Stmt& statement);
void enter_section(Draft& draft, OpCode code, std::string_view name, Span span);

}  // namespace interleave::lang::lower
