#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands.hpp"
#include "game/play/trace_replay.hpp"
#include "level/pack.hpp"

namespace interleave::cli {

[[nodiscard]] level::ProgramSetup setup_from(const ProgramArguments& program);

/// With the machine flags applied.
[[nodiscard]] level::Level load(const LevelArguments& arguments);
/// Of a level that `load` gave, and so without compiling it again where that can be spared.
[[nodiscard]] vm::Machine machine_of(const level::Level& level);

/// "" and "builtin:" name the campaign.
[[nodiscard]] level::Pack load_pack_or_campaign(const std::string& path);

/// "" and "-" are standard output.
void write_output(const std::string& file, std::string_view text);
void print_written(const std::vector<std::filesystem::path>& files);

/// Whether its language forbids them, or some challenge of the level is about data races.
[[nodiscard]] bool asks_for_races(const level::Level& level, const vm::Machine& machine);

/// Plays the trace in a file.
[[nodiscard]] game::Replay replay_file(const level::Level& level, const std::string& trace_file,
                                       std::optional<bool> races = {});

}  // namespace interleave::cli
