#pragma once

#include <cstdint>
#include <vector>

#include "lang/program/op.hpp"
#include "vm/state.hpp"

namespace interleave::vm {

/// Something a step did that its states alone do not tell. Explanations are made from these.
struct Event {
    enum class Kind : std::uint8_t {
        Read,
        Write,
        /// A store that went into the thread's buffer, or its transaction.
        Deferred,
        Acquired,
        Released,
        FailedTry,
        Slept,
        /// `value` is the thread.
        Woke,
        /// A signal or wake-up with nobody to wake.
        Lost,
        RolledBack,
        /// Of a block; `value` is its size.
        Allocated,
        Freed,
        Destroyed,
        /// `value` is the thread. The last is one that an exit cut short.
        Spawned,
        Joined,
        Stopped,
        /// See console::take_printed.
        Printed,
    };

    Kind kind;
    Address address = 0;
    Word value = 0;
    /// The op that the stepping thread stood at.
    const lang::Op* op = nullptr;
};

using EventLog = std::vector<Event>;

}  // namespace interleave::vm
