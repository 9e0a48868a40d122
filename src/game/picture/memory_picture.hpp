#pragma once

#include "game/picture/boxes.hpp"
#include "game/play/run.hpp"

namespace interleave::game {

/// Memory at the run's cursor: its variables and blocks, each thread's pointers into them, and the
/// blocks that have gone but are still pointed to.
[[nodiscard]] MemoryPicture picture_memory(const Run& run);

}  // namespace interleave::game
