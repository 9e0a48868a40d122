#pragma once

#include <cstdint>

#include "support/random_program.hpp"

namespace interleave::test {

/// Several short threads, each of which shares things with only some of the others.
[[nodiscard]] RandomProgram random_neighbours(std::uint32_t seed);

}  // namespace interleave::test
