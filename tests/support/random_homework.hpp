#pragma once

#include <cstdint>

#include "support/random_program.hpp"

namespace interleave::test {

/// A small program of three or four threads that mostly keeps a discipline: data under its lock,
/// cells of one's own, one sender to a channel. Now and then it slips, often only in some orders.
[[nodiscard]] RandomProgram random_homework(std::uint32_t seed);

}  // namespace interleave::test
