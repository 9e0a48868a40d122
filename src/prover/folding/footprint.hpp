#pragma once

#include <vector>

#include "prover/folding/independence.hpp"
#include "prover/symmetry/lock_places.hpp"

namespace interleave::prover {

/// The shared words that a stride depended on or changed, in the order it came to them. The word
/// after the last stands for all shared blocks.
struct Footprint {
    std::vector<vm::Address> words;
    /// False if it also involved other threads, so that these words and its own do not determine
    /// it.
    bool is_complete = true;
    /// It made or ended blocks. That depends on any pointer to one of the thread's, wherever it is.
    bool manages_blocks = false;

    void add(vm::Address word);
};

/// `main` creates threads, and only its own steps change which ones exist.
[[nodiscard]] bool main_manages_alone(const vm::Machine& machine);

/// Follows a stride, to find its footprint.
class Tracer {
public:
    Tracer(const vm::Machine& machine, const Independence& independence, const LockPlaces& locks);

    /// Adds what decides which locks the thread holds, where its record does not say.
    void trace_start(const vm::View& view, ThreadId thread, Footprint& footprint) const;
    /// Adds what decides whether, and how, the thread's next op runs.
    void trace_op(const vm::View& view, ThreadId thread, Footprint& footprint) const;
    /// Adds what kept the thread's next op from being free.
    void trace_stop(const vm::View& view, ThreadId thread, Freedom freedom,
                    Footprint& footprint) const;
    /// Of a step that the thread has just made.
    void trace_events(const vm::View& view, ThreadId thread, const vm::EventLog& log,
                      Footprint& footprint) const;

private:
    void add(const vm::View& view, ThreadId thread, vm::Address address,
             Footprint& footprint) const;
    void add_target(const vm::View& view, ThreadId thread, Footprint& footprint) const;
    void add_blocks(Footprint& footprint) const { footprint.add(machine_.layout().shared_size()); }

    const vm::Machine& machine_;
    const Independence& independence_;
    const LockPlaces& locks_;
    vm::ThreadSet lock_in_blocks_;
    /// What they are free to do depends on which others exist, and their records do not say.
    vm::ThreadSet untraceable_;
};

}  // namespace interleave::prover
