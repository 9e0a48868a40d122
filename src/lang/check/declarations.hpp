#pragma once

#include <vector>

#include "lang/check/unit.hpp"

/// Declarations, and where what they declare lives.
namespace interleave::lang::check {

const Declaration& check_declaration(Unit& unit, const ast::Declaration& written, bool is_local);
/// A local with no name, which lasts as long as the statement around it.
Declaration& new_temporary(Unit& unit, const DataType* type, Span span);
/// The starting values of what is not a local, which must be constants.
std::vector<Fill> fills_of(const Declaration& declaration);

}  // namespace interleave::lang::check
