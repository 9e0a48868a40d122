#pragma once

#include <cstddef>

#include "vm/stepper.hpp"

/// Plain and atomic accesses, under whichever memory model the machine has.
namespace interleave::vm::memory {

/// How many stores of `thread` are pending.
[[nodiscard]] inline std::size_t buffered(const View& view, ThreadId thread) {
    const MemoryRules& rules = view.machine().memory();
    return rules.delays_stores() ? rules.pending_count(view, thread) : 0;
}
/// Entry 0 is the oldest.
[[nodiscard]] inline PendingStore pending_store(const View& view, ThreadId thread,
                                                std::size_t entry) {
    return view.machine().memory().pending(view, thread, entry);
}
/// Whether a store of the thread to the cell would be left pending.
[[nodiscard]] inline bool is_buffered(const View& view, ThreadId thread, Address cell) {
    const MemoryRules& rules = view.machine().memory();
    return rules.delays_stores() && rules.would_delay(view, thread, cell);
}
[[nodiscard]] inline Word seen_by(const View& view, ThreadId thread, Address cell) {
    return view.machine().memory().seen_by(view, thread, cell);
}

// What the models are made of.

/// Ends a load of a fixed word.
inline void finish_load(Stepper& step, Address cell, Word value) {
    step.note(Event::Kind::Read, cell, value);
    step.done(value);
}
/// Ends a load from a block.
void finish_load(Stepper& step, Address cell, Contents seen);
/// Straight to memory.
inline void write(Stepper& step, Address cell, Word value) {
    step.note(Event::Kind::Write, cell, value);
    step.write(cell, value);
}
/// Runs test_and_set or a relative straight on memory.
void update(Stepper& step, Address cell);

}  // namespace interleave::vm::memory
