#pragma once

#include <cstddef>

#include "lang/parse/ast.hpp"

namespace interleave::lang::check {

/// Which of a struct's members has the name, or is an unnamed one that holds it. Both throw
/// SourceError if none does.
[[nodiscard]] std::size_t member_holding(const DataType& type, const ast::Name& name);
/// With its offset from the start of `type`.
[[nodiscard]] Member member_named(const DataType& type, const ast::Name& name);

}  // namespace interleave::lang::check
