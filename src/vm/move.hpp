#pragma once

#include <cstdint>
#include <vector>

#include "lang/ids.hpp"

namespace interleave::vm {

enum class MoveKind : std::uint8_t {
    /// The thread's next micro-op. `choice` is the thread to wake, if several could be.
    Run,
    /// A step at `remainder()` that stays there.
    Stay,
    /// A `timed_wait` runs out.
    TimeOut,
    /// A condition's waiter wakes unasked.
    SpuriousWake,
    /// Entry `choice` of the thread's store buffer reaches memory; 0 is the oldest.
    Flush,
    /// The handler interrupts thread `choice`.
    Fire,
    /// The thread's next micro-op, which draws a random number: the one at place `choice`.
    Pick,
};

constexpr std::uint8_t kNoChoice = UINT8_MAX;

/// One decision of the scheduler: a thread plus a choice.
struct Move {
    ThreadId thread{};
    MoveKind kind = MoveKind::Run;
    std::uint8_t choice = kNoChoice;

    /// False for what merely happens to a thread, or to its buffer.
    [[nodiscard]] bool is_thread_step() const {
        return kind != MoveKind::Flush && kind != MoveKind::SpuriousWake;
    }
    [[nodiscard]] bool runs_op() const { return kind == MoveKind::Run || kind == MoveKind::Pick; }
    bool operator==(const Move&) const = default;
};

using Schedule = std::vector<Move>;

}  // namespace interleave::vm
