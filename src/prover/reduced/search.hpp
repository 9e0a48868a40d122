#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include <exception>
#include "prover/fair_cycles.hpp"
#include "prover/folding/folder.hpp"
#include "prover/reduced/cycle_screen.hpp"
#include "prover/reduced/plan.hpp"
#include "prover/reduced/stride_cache.hpp"

namespace interleave::prover {

/// Breadth-first search over strides and packed states. It gives the same kinds of finding and the
/// same outcomes as StateSpace, and nothing in it depends on timing or addresses.
class ReducedSearch {
public:
    ReducedSearch(const vm::Machine& machine, const Request& request, const SearchPlan& plan,
                  Lessons& lessons, FindingLog& log);
    ReducedSearch(const ReducedSearch&) = delete;
    ReducedSearch& operator=(const ReducedSearch&) = delete;

    /// Empty if it took a short cut that the program does not allow. It has then learnt that, and
    /// another search will not.
    [[nodiscard]] std::optional<SearchResult> run();

private:
    /// Retracing a way tries strides that the search left out. They can show it to be a false
    /// start.
    struct Overtaken : std::exception {};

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
    [[nodiscard]] std::optional<SearchResult> search();
    void add_start();
    void explore();
    /// False once there is no need to go on.
    [[nodiscard]] bool pass_milestone();
    [[nodiscard]] bool is_false_start() const;
    void commit(Node first);
    void share_coverage();
    [[nodiscard]] SearchProgress progress() const;

    // successors.cpp
    void expand(Node node);
    void drop_successors(std::size_t first);
    void screen_for_standstill(std::size_t first_successor);
    [[nodiscard]] bool follow_cached(const StrideCache::Entry& entry, const KeyWord* key,
                                     std::size_t thread);
    void run_strides(Node node, vm::ThreadSet threads, vm::ThreadSet unseen,
                     std::size_t first_successor);
    /// True if it is the only stride that need be tried.
    bool run_stride(Node node, vm::Move move, bool learns, std::size_t first_successor);
    void remember_blocked(ThreadId thread);
    void judge_end(Node node);
    [[nodiscard]] KeyWord* new_successor(Edge edge);
    void put(KeyWord* key, std::size_t field, Code code);
    void observe(const vm::State& state);
    void unpack(Node node, std::span<Code> codes) const;
    [[nodiscard]] const lang::Op& op_of(std::size_t thread) const {
        return codec_.op(thread, blocks_[thread]);
    }

    // witnesses.cpp: from nodes back to schedules of the real machine.
    void report_failures();
    [[nodiscard]] vm::Schedule path_to(Node node, vm::State& state);
    [[nodiscard]] Finding witness(vm::FindingKind kind, Node node);
    /// Whether the stride ends in the state that `codes_` holds.
    [[nodiscard]] bool leads_to_codes(const vm::State& state, vm::Move move);
    [[noreturn]] void lose_way() const;

    // cycles.cpp. The last three go on from `state_`, which `from` stands for.
    void report_cycles();
    void report_overtaking(bool is_graph_whole);
    [[nodiscard]] vm::Move real_move(Node from, const Edge& edge);
    Node follow(Node from, std::span<const Edge> edges, vm::Schedule& schedule);
    /// Goes round until a lap ends where it began. Earlier laps join `schedule`.
    [[nodiscard]] vm::Schedule settled_cycle(Node from, std::span<const Edge> cycle,
                                             vm::Schedule& schedule);

    const vm::Machine& machine_;
    const Request& request_;
    const SearchPlan& plan_;
    Lessons& lessons_;
    FindingLog& log_;
    bool keeps_last_step_;
    std::uint32_t revision_;
    SiteSet renamed_sites_;
    Folder folder_;
    Codec codec_;
    PackedSet set_;
    StrideCache cache_;
    bool uses_cache_;
    std::deque<Node> parents_;
    bool keeps_graph_;
    Graph graph_;
    CycleScreen screen_;
    /// The one that has waited longest is first.
    std::vector<ThreadId> twins_in_turn_;
    Report report_;
    /// The first node at which, or one stride from which, each was met.
    std::map<vm::FindingKind, Node> found_at_;
    std::map<vm::Outcome, Node> outcomes_at_;
    std::uint64_t work_ = 0;
    bool is_answered_ = false;
    std::size_t size_at_last_look_ = 0;

    // Scratch, for the node being expanded.
    Batch batch_;
    std::vector<Code> blocks_;
    std::vector<Code> codes_;
    std::vector<Code> next_codes_;
    vm::State state_;
    vm::State next_;
    vm::Choices choices_;
    vm::Agents ready_ = 0;
    Footprint footprint_;
};

}  // namespace interleave::prover
