#pragma once

#include <cstdint>
#include <string>

namespace interleave::test {

/// A small C program whose threads come and go, and share pointers to the heap and to their
/// locals, rightly or wrongly. The same seed gives the same one.
[[nodiscard]] std::string random_threaded_c(std::uint32_t seed);

}  // namespace interleave::test
