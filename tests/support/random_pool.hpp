#pragma once

#include <cstdint>
#include <string>

namespace interleave::test {

/// A small C program whose `main` starts several threads on one function, and joins them in the
/// usual way or in one that tells them apart. The same seed gives the same one.
[[nodiscard]] std::string random_pool(std::uint32_t seed);

}  // namespace interleave::test
