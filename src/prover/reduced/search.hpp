#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "prover/fair_cycles.hpp"
#include "prover/reduced/folder.hpp"
#include "prover/reduced/stride_cache.hpp"

namespace interleave::prover {

/// Breadth-first search over strides and packed states. It gives the same kinds of finding and the
/// same outcomes as StateSpace, and nothing in it depends on timing or addresses.
class ReducedSearch {
public:
    /// See block_names.hpp for `renames_blocks`.
    ReducedSearch(const vm::Machine& machine, const Request& request, bool renames_blocks);

    /// Empty if blocks were being renamed, and the program turned out to look at their addresses.
    [[nodiscard]] std::optional<Report> run();

private:
    /// Successors wait here while their slots of the table are fetched.
    struct Batch {
        struct Successor {
            Edge edge;
            std::uint32_t hash;
        };
        struct Expanded {
            std::size_t end;
            vm::ThreadSet unfinished;
            vm::Agents ready;
        };

        std::vector<Successor> successors;
        std::vector<KeyWord> keys;
        std::vector<Expanded> nodes;
        /// A code that did not fit: the batch is made again after widening.
        std::optional<StrideCache::Write> overflow;
    };

    // search.cpp
    void explore();
    void expand(Node node);
    [[nodiscard]] bool follow_cached(const StrideCache::Entry& entry, const KeyWord* key,
                                     std::size_t thread);
    void run_strides(Node node, vm::ThreadSet threads, vm::ThreadSet unseen, vm::Agents& ready);
    void remember_blocked(ThreadId thread);
    void judge_end(Node node);
    [[nodiscard]] KeyWord* new_successor(Edge edge);
    void put(KeyWord* key, std::size_t field, Code code);
    void commit(Node first);
    void observe(const vm::State& state);
    void unpack(Node node, std::span<Code> codes) const;
    [[nodiscard]] const lang::Op& op_of(std::size_t thread) const {
        return codec_.op(thread, blocks_[thread]);
    }
    [[nodiscard]] SearchProgress progress() const;

    // witnesses.cpp: from nodes back to schedules of the real machine.
    void add_witnesses();
    [[nodiscard]] vm::Schedule path_to(Node node, vm::State& state);
    [[nodiscard]] Finding witness(vm::FindingKind kind, Node node);
    [[nodiscard]] Finding witness(const Lasso& lasso);
    /// Goes round from `state_` until a lap ends where it began. Earlier laps join `schedule`.
    [[nodiscard]] vm::Schedule settled_cycle(std::span<const Edge> cycle, vm::Schedule& schedule);
    void add_overtaking();

    const vm::Machine& machine_;
    const Request& request_;
    Folder folder_;
    Codec codec_;
    PackedSet set_;
    StrideCache cache_;
    bool uses_cache_;
    std::deque<Node> parents_;
    Graph graph_;
    Report report_;
    /// The first node at which, or one stride from which, each was met.
    std::map<vm::FindingKind, Node> found_at_;
    std::map<vm::Outcome, Node> outcomes_at_;
    std::uint64_t work_ = 0;

    // Scratch, for the node being expanded.
    Batch batch_;
    std::vector<Code> blocks_;
    std::vector<Code> codes_;
    std::vector<Code> next_codes_;
    vm::State state_;
    vm::State next_;
    vm::Choices choices_;
    Footprint footprint_;
};

}  // namespace interleave::prover
