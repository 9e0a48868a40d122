#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "game/causes/history.hpp"

/// Plays a run again with something changed, to see whether that was what made it fail.
namespace interleave::game {

/// How a run failed.
struct Breakdown {
    vm::FindingKind kind{};
    vm::Fault fault;
    /// Those that failed, are stuck, or wait for ever. Empty if a check that is no thread's failed.
    vm::ThreadSet victims;
    /// For a cycle, the step at which it starts.
    std::size_t loop_start = 0;
};

/// A change to a history, by its steps.
struct Alteration {
    enum class Kind : std::uint8_t {
        /// `step` waits until `other` has been taken.
        Reverse,
        /// `step` never happens: a spurious wake-up, a time-out or an interrupt.
        Omit,
        /// `step` wakes the thread `other`, or draws the number at that place.
        Choose,
    };

    Kind kind = Kind::Reverse;
    std::size_t step = 0;
    std::size_t other = 0;
};

/// How long a changed run keeps to the order of the run that failed.
enum class Loyalty : std::uint8_t { ToTheEnd, UntilChanged };

/// Threads keep to the order of `guide` as far as the changes let them, and then run on as kindly
/// as may be, each in turn. Gives that whole schedule, unless the changes cannot be made or it
/// fails as before. `budget`, in micro-ops and words of state, counts down.
[[nodiscard]] std::optional<vm::Schedule> escape_by(const vm::Machine& machine,
                                                    std::span<const History::Entry> guide,
                                                    std::span<const Alteration> changes,
                                                    const Breakdown& failure, Loyalty loyalty,
                                                    std::int64_t& budget);

}  // namespace interleave::game
