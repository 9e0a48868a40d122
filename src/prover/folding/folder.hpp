#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "prover/folding/independence.hpp"

namespace interleave::prover {

/// What a stride did.
struct Stride : vm::Conduct {
    vm::Fault fault;
    /// Even its first op was free, so other threads' moves need not be tried beside it.
    bool is_solo = false;
    std::uint32_t marks = 0;
    std::size_t work = 0;
};

/// The shared words that a stride depended on or changed, in the order it came to them.
struct Footprint {
    std::vector<vm::Address> words;
    /// False if it also involved other threads, so that these words do not determine it.
    bool is_complete = true;
};

/// Partial-order reduction by folding. A *stride* is one move, and then every op after it that is
/// free; in C, also everything that a thread does while it is the only one. The states in between
/// need never be stored.
class Folder {
public:
    Folder(const vm::Machine& machine, FoldRules rules, bool watches_addresses = false);

    [[nodiscard]] const Independence& independence() const { return independence_; }
    /// Some op that was run looked at the address of a heap block, if that is being watched for.
    [[nodiscard]] bool has_seen_address() const { return has_seen_address_; }

    /// The initial state, folded.
    Stride start(vm::State& state, vm::Schedule* moves = nullptr) const;
    /// A failure of `final` is not reported: it belongs to the finished state, not to the way
    /// there.
    Stride stride(vm::State& state, vm::Move move, vm::Schedule* moves = nullptr,
                  Footprint* footprint = nullptr) const;
    /// Takes out the moves that need not be tried, and gives the threads whose waits are put off.
    /// If only such waits are left, the first stays.
    vm::ThreadSet sift(const vm::State& state, std::vector<vm::Move>& moves) const;
    /// Adds what decides whether, and how, the thread's next op runs.
    void trace_op(const vm::View& view, ThreadId thread, Footprint& footprint) const;

private:
    /// A stride in the making.
    struct Walk {
        vm::State& state;
        vm::Schedule* moves;
        Footprint* footprint;
        Stride total{};
        /// So far the mover has only taken locks and permits, and done what nobody can see.
        bool is_gathering = false;
    };

    [[nodiscard]] bool is_alone(const vm::View& view, ThreadId thread) const;
    void fold(Walk& walk, ThreadId thread, bool is_mover) const;
    /// Whether a stride that is gathering can go on into the lock that its thread has come to.
    [[nodiscard]] bool can_pass(Walk& walk, ThreadId thread) const;
    /// False, with nothing done, if the thread's next op is not free.
    bool take_if_free(Walk& walk, ThreadId thread, Freedom freedom) const;
    /// False if it failed, or was a group that touched something disputed.
    bool take(Walk& walk, vm::Move move) const;
    void trace_events(const vm::EventLog& log, Footprint& footprint) const;

    const vm::Machine& machine_;
    FoldRules rules_;
    Independence independence_;
    bool watches_addresses_;
    mutable bool has_seen_address_ = false;
    mutable vm::State before_trial_;
    mutable vm::EventLog log_;
};

}  // namespace interleave::prover
