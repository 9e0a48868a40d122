#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "prover/folding/acts.hpp"
#include "prover/graph.hpp"

namespace interleave::prover {

/// Checks that data which threads hand to each other is never used by two at once.
///
/// It holds the graph of a search, with the acts of each stride. On every path, each access must
/// happen after those that conflict with it, in the sense of Lamport, "Time, Clocks, and the
/// Ordering of Events in a Distributed System" (1978). Clocks would grow without end, so each
/// thread and each permit carries the set of accesses that it is *not* known to come after. Where
/// paths meet, the sets are united, until nothing changes.
class HandOvers {
public:
    /// The number of a stride's acts.
    using Script = std::uint32_t;

    [[nodiscard]] Script add_script(std::span<const Act> acts);
    /// `from` is kNoNode for the way to node 0, and `to` for a stride that fails.
    void add_edge(Node from, Node to, Script script) { edges_.push_back({from, to, script}); }

    /// Of the keys that are in doubt, those at which two accesses may be out of order. Nothing, if
    /// it would take more than `most_bytes` to tell.
    [[nodiscard]] std::optional<std::set<vm::Address>> find_unordered(
        std::size_t threads, std::size_t nodes, const std::function<bool(vm::Address)>& is_in_doubt,
        std::size_t most_bytes);

    [[nodiscard]] std::size_t bytes() const {
        return 2 * (acts_.size() * sizeof(Act) + edges_.size() * sizeof(Arc) +
                    starts_.size() * sizeof(std::size_t));
    }

private:
    struct Arc {
        Node from;
        Node to;
        Script script;
    };

    Acts acts_;
    /// By script: where its acts start, and then the end of the last.
    std::vector<std::size_t> starts_{0};
    std::vector<Arc> edges_;
};

}  // namespace interleave::prover
