#pragma once

#include "vm/models/table.hpp"

namespace interleave::vm {

/// A level's `machine`.
struct Options {
    MemoryModel memory = MemoryModel::Sc;
    bool one_core = false;
    bool spurious_wakeups = false;
    /// User-level threads: one runs until it yields, rests, blocks or ends.
    bool cooperative = false;
    bool optimise = false;
    /// `malloc` hands freed blocks out again at once, as ABA needs.
    bool reuses_blocks = false;
    /// What has been printed, and the exit code, are part of the state and of an outcome.
    bool keeps_output = false;

    bool operator==(const Options&) const = default;
};

}  // namespace interleave::vm
