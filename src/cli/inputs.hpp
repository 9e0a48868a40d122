#pragma once

#include "cli/commands.hpp"
#include "game/replay.hpp"
#include "level/level.hpp"

namespace interleave::cli {

/// With the machine flags applied.
[[nodiscard]] level::Level load(const LevelArguments& arguments);

/// Whether some challenge of the level is about data races.
[[nodiscard]] bool asks_for_races(const level::Level& level);

/// Plays the trace in a file.
[[nodiscard]] game::Replay replay_file(const level::Level& level, const std::string& trace_file,
                                       bool races);

}  // namespace interleave::cli
