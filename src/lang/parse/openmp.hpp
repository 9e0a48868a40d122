#pragma once

#include "lang/parse/input.hpp"

/// OpenMP's directives, in terms of tasks, locks and the library's team.
namespace interleave::lang::parse {

Stmt parse_pragma(Input& in);

}  // namespace interleave::lang::parse
