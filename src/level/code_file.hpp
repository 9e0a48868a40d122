#pragma once

#include "io/diagnostic.hpp"
#include "level/level.hpp"

namespace interleave::level {

/// A file of code, in the level's surroundings. Throws InputError, placed in that file or a header.
[[nodiscard]] vm::Machine compile_file(const io::TextFile& code, const Level& level);

}  // namespace interleave::level
