#pragma once

#include "vm/view.hpp"

namespace interleave::vm {

/// The threads that are stopped for good, whatever the others go on to do: each at a mutex, a
/// monitor's door or an rwlock that one of them, or a finished thread, holds. That is a deadlock.
[[nodiscard]] ThreadSet locked_out(const View& view);

}  // namespace interleave::vm
