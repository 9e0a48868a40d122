#pragma once

#include <cstdint>
#include <string>

#include "vm/options.hpp"

namespace interleave::test {

struct RandomProgram {
    std::string code;
    /// With SC memory.
    vm::Options options;
};

/// A small program that compiles and has finitely many states. The same seed gives the same one.
[[nodiscard]] RandomProgram random_program(std::uint32_t seed);

}  // namespace interleave::test
