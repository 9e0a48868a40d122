#pragma once

#include <cstdint>

#include "game/picture/boxes.hpp"
#include "game/play/run.hpp"

namespace interleave::game {

/// It is a few plain words that never move, so it can be drawn as a thing of its own, such as a
/// lock with its queue. Any other variable is a box.
[[nodiscard]] bool has_fixed_picture(const lang::Variable& variable);
[[nodiscard]] bool has_boxes_to_draw(const lang::Program& program);

enum class FixedPictures : std::uint8_t { AsBoxes, LeftOut };

/// Memory at the run's cursor: its variables and blocks, each thread's pointers into them, and the
/// blocks that have gone but are still pointed to.
[[nodiscard]] MemoryPicture picture_memory(const Run& run,
                                           FixedPictures fixed = FixedPictures::AsBoxes);

}  // namespace interleave::game
