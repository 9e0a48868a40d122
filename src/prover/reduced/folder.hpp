#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "prover/check.hpp"

namespace interleave::prover {

/// What a stride did.
struct Stride {
    vm::Fault fault;
    bool progress = false;
    bool rested = false;
    std::uint32_t marks = 0;
    std::size_t work = 0;
};

/// The shared words that a stride depended on or changed, in the order it came to them.
struct Footprint {
    std::vector<vm::Address> words;
    /// False if it also involved other threads, so that these words do not determine it.
    bool is_complete = true;
};

/// Partial-order reduction by folding. A *stride* is one move, and then every op after it that
/// commutes with all that other threads can do and that no check can see. Running such an op at
/// once loses no finding and no outcome, and the states in between need never be stored. No move is
/// ever left out, so no thread can be ignored.
///
/// Folded always: private ops; and, under SC, accesses to cells that no other thread writes or (for
/// a store) uses. Folded for safety only, since they change who is able to step and so what is
/// fair: `remainder`, releasing a lock that nobody tries, and signalling a strong semaphore that
/// nobody tries. In C, also whatever touches only blocks that no other thread can reach, and
/// everything that a thread does while it is the only one. Otherwise, an op that would fail is
/// never folded: it would hide other threads' failures.
class Folder {
public:
    Folder(const vm::Machine& machine, bool liveness, bool watches_addresses = false);

    /// Some op that was run looked at the address of a heap block, if that is being watched for.
    [[nodiscard]] bool has_seen_address() const { return has_seen_address_; }

    /// The initial state, folded.
    Stride start(vm::State& state, vm::Schedule* moves = nullptr) const;
    /// A failure of `final` is not reported: it belongs to the finished state, not to the way
    /// there.
    Stride stride(vm::State& state, vm::Move move, vm::Schedule* moves = nullptr,
                  Footprint* footprint = nullptr) const;
    /// Adds what decides whether, and how, the thread's next op runs.
    void trace_op(const vm::View& view, ThreadId thread, Footprint& footprint) const;

private:
    void find_users(ThreadId thread);
    void find_watched(const lang::Routine& property);
    [[nodiscard]] bool can_fold(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool can_fold_library(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool is_alone(const vm::View& view, ThreadId thread) const;
    [[nodiscard]] bool can_release_early(const vm::View& view, ThreadId thread) const;
    void fold(vm::State& state, ThreadId thread, bool is_mover, Stride& total, vm::Schedule* moves,
              Footprint* footprint) const;
    void fold_dynamic(vm::State& state, ThreadId thread, bool is_mover, Stride& total,
                      vm::Schedule* moves) const;
    /// Progress and marks count for the thread that made the move, so others stop short of them.
    [[nodiscard]] bool counts_for_mover(const lang::Op& op) const {
        return op.marks != 0 || (liveness_ && op.progress);
    }
    void take(vm::State& state, vm::Move move, Stride& total, vm::Schedule* moves,
              Footprint* footprint) const;

    const vm::Machine& machine_;
    bool liveness_;
    bool watches_addresses_;
    mutable bool has_seen_address_ = false;
    /// By address.
    std::vector<vm::ThreadSet> readers_;
    std::vector<vm::ThreadSet> writers_;
    std::vector<bool> is_watched_;
    /// What invariants and `possible` read.
    Footprint watched_;
    /// By variable: some thread uses try_lock, try_wait or timed_wait on it.
    std::vector<bool> is_tried_;
};

}  // namespace interleave::prover
