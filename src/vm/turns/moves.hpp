#pragma once

#include "vm/view.hpp"

namespace interleave::vm {

/// Quicker than listing the moves, where the move is an ordinary step.
[[nodiscard]] bool is_legal(const View& view, Move move);

}  // namespace interleave::vm
