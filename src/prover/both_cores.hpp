#pragma once

#include <future>

#include "sync/os.hpp"

namespace interleave::prover {

/// Does two jobs that change nothing in common: at the same time if that is wanted and possible,
/// and with the same result either way.
template <typename First, typename Second>
void on_both_cores(bool is_wanted, const First& first, const Second& second) {
    const bool is_apart = is_wanted && sync::os::has_threads();
    std::future<void> other = std::async(
        is_apart ? std::launch::async | std::launch::deferred : std::launch::deferred, first);
    second();
    other.get();
}

}  // namespace interleave::prover
