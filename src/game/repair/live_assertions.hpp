#pragma once

#include "lang/program/program.hpp"

namespace interleave::game {

/// The first `assert` of the routine that could depend on something that another thread does; null
/// if there is none.
[[nodiscard]] const lang::Op* first_live_assertion(const lang::Routine& code);

}  // namespace interleave::game
