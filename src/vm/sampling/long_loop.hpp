#pragma once

#include <cstddef>
#include <optional>

#include "vm/machine.hpp"

namespace interleave::vm {

/// A loop that goes round this often, in a thread that has company, is too long to search or to
/// play.
constexpr std::size_t kLongLoop = 500;

/// The loop that goes round most often in a sample run, if that is kLongLoop times and counts up to
/// something: a loop that only waits is never long.
[[nodiscard]] std::optional<lang::CountedLoop> find_long_loop(const Machine& machine);

/// Whether such loops go on so long, in so many threads, that no memory would hold their states.
[[nodiscard]] bool has_hopeless_loops(const Machine& machine);

}  // namespace interleave::vm
