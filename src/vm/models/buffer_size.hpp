#pragma once

#include <cstdint>

#include "lang/program/program.hpp"

namespace interleave::vm {

/// A store buffer has room for all that its thread can store between two drains, up to this.
constexpr std::uint32_t kLargestStoreBuffer = 64;
/// Its size where a loop stores with no drain, so that no bound can be read off the code.
constexpr std::uint32_t kLoopingStoreBuffer = 16;

/// In entries.
[[nodiscard]] std::uint32_t buffer_size(const lang::Program& program, ThreadId thread);

}  // namespace interleave::vm
