#pragma once

#include <cstdint>

#include "vm/view.hpp"

namespace interleave::vm {

/// Why a thread cannot run its next op.
struct Obstacle {
    enum class Kind : std::uint8_t {
        None,
        Finished,
        /// In a wait queue, until another thread wakes it.
        Asleep,
        /// At an object that will not let it pass now.
        Object,
        /// At a join.
        Thread,
        BufferNotEmpty,
        BufferFull,
        // The processor is someone else's.
        InterruptsOff,
        Interrupted,
        InsideAtomic,
        NotYielded,
        HigherPriority,
    };

    Kind kind = Kind::None;
    /// The threads in its way, where that is known.
    ThreadSet holders;

    explicit operator bool() const { return kind != Kind::None; }
};

/// What the thread's own next op waits for, whoever has the processor.
[[nodiscard]] Obstacle own_obstacle(const View& view, ThreadId thread);

/// The owner of the spinlock that the thread is about to try, if it is held.
[[nodiscard]] ThreadSet spins_on(const View& view, ThreadId thread);

/// The threads that the next op of `thread` might wake one of. With several, the scheduler chooses.
[[nodiscard]] ThreadSet wake_candidates(const View& view, ThreadId thread);

}  // namespace interleave::vm
