#pragma once

#include <cstdint>

#include "lang/read/environment.hpp"
#include "support/random_program.hpp"

namespace interleave::test {

/// Threads that take turns at some data with no lock round it, and tell each other when. In many,
/// something is wrong with that.
[[nodiscard]] RandomProgram random_relay(std::uint32_t seed, lang::Dialect dialect);

}  // namespace interleave::test
