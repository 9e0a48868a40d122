#pragma once

#include "native/memory/world.hpp"
#include "vm/view.hpp"

namespace interleave::native {

/// Whether each of the model's variables and blocks has the same bytes in real memory. Objects are
/// left out, as the two keep them differently.
[[nodiscard]] bool has_same_memory(World& world, const vm::View& model);

}  // namespace interleave::native
