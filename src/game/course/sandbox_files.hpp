#pragma once

#include <map>
#include <string>

#include "level/level.hpp"

namespace interleave::game {

/// The texts, by relative name, that open elsewhere as this sandbox with this code: one level file,
/// and the headers that it includes.
[[nodiscard]] std::map<std::string, std::string> sandbox_files(const level::Level& opened,
                                                               std::string code,
                                                               const vm::Options& machine);

}  // namespace interleave::game
