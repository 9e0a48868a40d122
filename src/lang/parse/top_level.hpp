#pragma once

#include "lang/parse/input.hpp"

/// What stands at file scope and in monitors.
namespace interleave::lang::parse {

void parse_file_item(Input& in);
void parse_member(Input& in, ast::Members& members);

}  // namespace interleave::lang::parse
