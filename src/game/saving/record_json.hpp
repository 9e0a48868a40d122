#pragma once

#include "game/saving/progress.hpp"

/// A level's progress, as it is kept and as it is exported.
namespace interleave::game {

[[nodiscard]] LevelKey read_key(const io::Json& root);
[[nodiscard]] LevelRecord read_record(const io::Json& root);
[[nodiscard]] io::JsonOut record_json(const LevelKey& key, const LevelRecord& record);

}  // namespace interleave::game
