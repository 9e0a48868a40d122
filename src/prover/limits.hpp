#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stop_token>

namespace interleave::prover {

constexpr std::size_t kMebibyte = std::size_t{1} << 20U;

struct SearchProgress {
    std::size_t states = 0;
    std::size_t bytes = 0;
};

/// Past either of these, a search is large.
constexpr std::size_t kStatesOfALargeSearch = 300'000;
constexpr std::uint64_t kWorkOfALargeSearch = 30'000'000;

/// When a search gives up, and whom it keeps informed.
struct Limits {
    std::size_t max_states = 4'000'000'000;
    std::size_t max_bytes = 1024 * kMebibyte;
    /// Micro-ops run. Unlike a clock, this stops at the same place on every computer.
    std::uint64_t max_work = UINT64_MAX;
    /// Asked once the search is large. It then stops, as at one of the limits above.
    std::function<bool()> is_hopeless;
    std::stop_token stop;
    /// Called now and then, on the searching thread.
    std::function<void(const SearchProgress&)> on_progress;
};

/// Why a search ended.
enum class Ending : std::uint8_t {
    Complete,
    StateLimit,
    MemoryLimit,
    WorkLimit,
    Interrupted,
    /// Some run passed a limit of the machine, such as the size of a queue.
    MachineLimit,
    /// It was asked for one finding only.
    FirstFinding,
};

/// Complete, unless a limit has been passed.
[[nodiscard]] inline Ending check_limits(const Limits& limits, SearchProgress progress,
                                         std::uint64_t work) {
    if (progress.states > limits.max_states) return Ending::StateLimit;
    if (progress.bytes > limits.max_bytes) return Ending::MemoryLimit;
    if (work > limits.max_work) return Ending::WorkLimit;
    const bool has_many = progress.states > kStatesOfALargeSearch;
    if ((has_many || work > kWorkOfALargeSearch) && limits.is_hopeless && limits.is_hopeless())
        return has_many ? Ending::StateLimit : Ending::WorkLimit;
    return limits.stop.stop_requested() ? Ending::Interrupted : Ending::Complete;
}

}  // namespace interleave::prover
