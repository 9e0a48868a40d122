#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "prover/folding/footprint.hpp"

namespace interleave::prover {

/// What a stride did.
struct Stride : vm::Conduct {
    vm::Fault fault;
    /// Even its first op was free, so other threads' moves need not be tried beside it.
    bool is_solo = false;
    /// See persistent_sets.hpp; only if the rules ask.
    vm::ThreadSet rivals;
    std::size_t work = 0;
};

/// Partial-order reduction by folding. A *stride* is one move, and then every op after it that is
/// free; and everything that `main` does while there is no other thread. The states in between
/// need never be stored.
class Folder {
public:
    Folder(const vm::Machine& machine, FoldRules rules);
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;

    /// See has_seen_address.
    void watch_addresses(bool watches) { watches_addresses_ = watches; }
    /// See Independence.
    void set_twins(const Twins& twins, const vm::View& start);
    /// Twins that some op made a difference between.
    [[nodiscard]] vm::ThreadSet told_apart() const { return told_apart_; }
    [[nodiscard]] const LockPlaces& locks() const { return locks_; }
    [[nodiscard]] const Tracer& tracer() const { return tracer_; }
    [[nodiscard]] const Independence& independence() const { return independence_; }
    /// Those of the last stride; null unless its Sharing trusts hand-overs.
    [[nodiscard]] const Acts* acts() const { return acts_; }
    /// Some op that was run looked at the address of a heap block, if that is being watched for.
    [[nodiscard]] bool has_seen_address() const { return has_seen_address_; }

    /// The initial state, folded: `main` has created whatever threads it can with nobody seeing.
    Stride start(vm::State& state, vm::Schedule* moves = nullptr) const;
    /// A failure of `final` is not reported: it belongs to the finished state, not to the way
    /// there.
    Stride stride(vm::State& state, vm::Move move, vm::Schedule* moves = nullptr,
                  Footprint* footprint = nullptr) const;
    /// Takes out the moves that need not be tried, and gives the threads whose waits are put off.
    /// If only such waits are left, the first stays.
    vm::ThreadSet sift(const vm::State& state, std::vector<vm::Move>& moves) const;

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
    /// Folds those of them that are awake, then whoever they wake or create. Gives all those.
    vm::ThreadSet fold_woken(Walk& walk, vm::ThreadSet idle) const;
    /// Whether a stride that is gathering can go on into the lock that its thread has come to.
    [[nodiscard]] bool can_pass(Walk& walk, ThreadId thread) const;
    /// False, with nothing done, if the thread's next op is not free.
    bool take_if_free(Walk& walk, ThreadId thread, Freedom freedom) const;
    /// False if it failed, or was a group that touched something disputed.
    bool take(Walk& walk, vm::Move move) const;
    /// Call for each op that a thread comes to.
    void watch_names(const vm::View& view, ThreadId thread) const;

    const vm::Machine& machine_;
    FoldRules rules_;
    Independence independence_;
    LockPlaces locks_;
    Tracer tracer_;
    Acts* acts_;
    bool watches_addresses_ = false;
    mutable vm::ThreadSet told_apart_;
    mutable bool has_seen_address_ = false;
    mutable vm::State before_attempt_;
    mutable vm::EventLog log_;
};

}  // namespace interleave::prover
