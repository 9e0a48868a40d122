#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "prover/symmetry/quirks.hpp"

namespace interleave::prover {

/// Sets of threads that nothing can tell apart from some state on, each a run of neighbours.
///
/// If they were created, `main` holds their ids. A search that sorts them forgets which has which,
/// so when `main` joins one, that is any of those that have ended. The thread is then *pinned*: it
/// stays in its place, and is a twin no longer.
class Twins {
public:
    /// Whether those threads, with those quirks, may be taken for twins.
    using Test = std::function<bool(vm::ThreadSet, std::span<const Quirks>)>;

    /// Each thread is by itself.
    explicit Twins(const vm::Machine& machine);
    /// Of the threads that are running there.
    Twins(const vm::View& start, const SiteSet& renamed, const Test& allows);

    /// With the thread itself.
    [[nodiscard]] vm::ThreadSet of(ThreadId thread) const { return sets_[index_of(thread)]; }
    [[nodiscard]] vm::ThreadSet all() const { return all_; }
    [[nodiscard]] const Quirks& quirks(ThreadId thread) const { return quirks_[index_of(thread)]; }

    /// The twin that the thread's next op would join, if that is `main` and it can be any of them.
    [[nodiscard]] std::optional<ThreadId> joined_by(const vm::View& view, ThreadId thread) const;
    /// Those between whom the thread's next op, which manages threads, would make a difference.
    [[nodiscard]] vm::ThreadSet told_apart_by(const vm::View& view, ThreadId thread) const;

private:
    bool adopt(const vm::View& start, vm::ThreadSet threads, const SiteSet& renamed,
               const Test& allows);

    std::vector<vm::ThreadSet> sets_;
    std::vector<Quirks> quirks_;
    vm::ThreadSet all_;
};

}  // namespace interleave::prover
