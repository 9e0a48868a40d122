#pragma once

#include <string>
#include <vector>

#include "vm/view.hpp"

namespace interleave::game {

/// Locals, registers, and whatever else only this thread has: "i = 3". Hidden values are "?".
[[nodiscard]] std::vector<std::string> private_facts(const vm::View& view, ThreadId thread,
                                                     bool hides_values);

}  // namespace interleave::game
