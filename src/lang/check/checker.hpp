#pragma once

#include "lang/checked/tree.hpp"
#include "lang/parse/ast.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang::check {

/// Resolves every name, checks types and calls, and declares the program's variables, sites and
/// threads (still without code). Throws SourceError at the first mistake.
[[nodiscard]] checked::File check_file(const ast::File& file, const Environment& environment,
                                       ast::Texts& texts, Program& program);

}  // namespace interleave::lang::check
