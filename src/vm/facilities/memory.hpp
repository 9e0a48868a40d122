#pragma once

#include <cstddef>
#include <vector>

#include "vm/stepper.hpp"

/// Plain and atomic accesses, and the store buffers of TSO and PSO.
namespace interleave::vm::memory {

struct PendingStore {
    Address address;
    Word value;
    /// No later store may pass it or those before it.
    bool is_fenced;
};

/// How many stores wait in the buffer of `thread`.
[[nodiscard]] inline std::size_t buffered(const View& view, ThreadId thread) {
    if (view.machine().options().memory == MemoryModel::Sc) return 0;
    return static_cast<std::size_t>(view[view.layout().thread(thread).buffer]);
}
/// Entry 0 is the oldest.
[[nodiscard]] PendingStore pending_store(const View& view, ThreadId thread, std::size_t entry);
void add_flushes(const View& view, ThreadId thread, std::vector<Move>& moves);

/// From its own buffer first; sign-extended, as View gives it.
[[nodiscard]] Word seen_by(const View& view, ThreadId thread, Address cell);
/// Whether a store of the thread to the cell would wait in its buffer.
[[nodiscard]] bool is_buffered(const View& view, ThreadId thread, Address cell);

void fence(Stepper& step);
void load(Stepper& step, Address cell);
void store(Stepper& step, Address cell);
/// test_and_set and its relatives.
void update(Stepper& step, Address cell);
void flush(Stepper& step, std::size_t entry);

}  // namespace interleave::vm::memory
