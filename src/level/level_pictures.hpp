#pragma once

#include <vector>

#include "io/json/json.hpp"
#include "level/level.hpp"

/// The parts of a level that point into its program: the guided tour and the scene.
namespace interleave::level {

[[nodiscard]] std::vector<GuideStep> read_guide(const io::Json& json, const lang::Program& program);
[[nodiscard]] Scene read_scene(const io::Json& json, const lang::Program& program);
[[nodiscard]] ThreadId read_thread(const io::Json& json, const lang::Program& program);

}  // namespace interleave::level
