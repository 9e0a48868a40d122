#pragma once

#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/program/program.hpp"

namespace interleave::lang {

/// What might make a verdict mean less than it seems to. `file` is checked, and `program` lowered.
[[nodiscard]] std::vector<Warning> find_warnings(const ast::File& file, const Program& program);

}  // namespace interleave::lang
