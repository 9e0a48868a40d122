#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "game/saving/progress.hpp"
#include "level/pack.hpp"

/// All of a player's progress as one file, to carry between a browser and the desktop.
namespace interleave::game {

constexpr std::string_view kProgressExtension = ".progress.json";

[[nodiscard]] std::string export_progress(Progress& progress);

struct Imported {
    std::size_t levels = 0;
    std::size_t challenges_won = 0;
};

/// Adds to what is there, as Progress::add_record does; `open` and the campaign tell which wins are
/// current. Throws io::InputError, having added nothing.
Imported import_progress(Progress& progress, const io::TextFile& file,
                         const level::Pack& open = level::campaign());

}  // namespace interleave::game
