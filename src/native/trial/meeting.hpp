#pragma once

#include <atomic>
#include <cstdint>

#include "native/timing.hpp"

namespace interleave::native {

/// Who a created thread starts together with, in one trial.
enum class Pairing : std::uint8_t { Nobody, Creator, Sibling };

/// Lets two threads agree on an instant, once both are on a core. Waking a thread takes far longer
/// than a short one runs, so without this they would almost never overlap.
class alignas(kCacheLine) Meeting {
public:
    explicit Meeting(bool may_move_threads) : may_move_threads_(may_move_threads) {}

    /// Gives the tick to go on at; or the present one, if nobody came within some microseconds.
    [[nodiscard]] std::uint64_t attend();

private:
    enum class Stage : std::uint8_t { Empty, Waiting, Answered };

    std::atomic<Stage> stage_{Stage::Empty};
    std::atomic<std::uint64_t> agreed_tick_{0};
    std::atomic<std::uint32_t> misses_{0};
    bool may_move_threads_;
};

}  // namespace interleave::native
