#pragma once

#include <string>
#include <vector>

#include "level/level.hpp"

namespace interleave::game {

/// Whether the loop's bound is somewhere that can be changed without touching a file.
[[nodiscard]] bool can_shorten(const lang::Program& program, const lang::CountedLoop& loop);

struct ShortenedLevel {
    level::Level level;
    /// "`ROUNDS`", "argument 1": what has been set to 2. Markdown.
    std::vector<std::string> changes;
};

/// The level with each loop that is too long to play cut to two rounds, as far as that compiles.
[[nodiscard]] ShortenedLevel shorten_loops(level::Level level);

}  // namespace interleave::game
