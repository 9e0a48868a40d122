#pragma once

#include <string>

#include "vm/machine.hpp"

namespace interleave::game {

/// What a micro-op does, for someone who meets it for the first time. Markdown.
[[nodiscard]] std::string op_help(const vm::Machine& machine, const lang::Routine& code,
                                  const lang::Op& op);

/// What a variable or object is. Markdown.
[[nodiscard]] std::string variable_help(const lang::Variable& variable);

}  // namespace interleave::game
