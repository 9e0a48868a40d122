#pragma once

#include <functional>
#include <string>

#include "lang/program/program.hpp"

namespace interleave::game {

/// Equal for two routines that have the same ops, once those that are `left_out` are gone. It does
/// not depend on where their variables are, and is empty if there is no op but the end.
[[nodiscard]] std::string routine_signature(
    const lang::Program& program, const lang::Routine& code,
    const std::function<bool(const lang::Op&)>& left_out = {});

}  // namespace interleave::game
