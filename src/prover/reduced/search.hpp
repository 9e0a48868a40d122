#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "prover/fair_cycles.hpp"
#include "prover/folding/folder.hpp"
#include "prover/overtaking.hpp"
#include "prover/reduced/cycle_screen.hpp"
#include "prover/reduced/hand_overs.hpp"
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
    ~ReducedSearch();

    /// Empty if it took a short cut that the program does not allow. It has then learnt that, and
    /// another search will not.
    [[nodiscard]] std::optional<SearchResult> run();

    /// Some data is disputed that might be handed over, and symmetry would save little.
    [[nodiscard]] bool had_better_trust_hand_overs() const;

private:
    /// Retracing a way tries strides that the search left out. They can show it to be a false
    /// start.
    struct Overtaken : std::exception {};

    /// Successors wait here while their slots of the table are fetched.
    struct Batch {
        struct Successor {
            Edge edge;
            HandOvers::Script script;
            std::uint32_t hash;
        };
        struct Expanded {
            std::size_t end;
            vm::ThreadSet unfinished;
            vm::Agents ready;
            /// Some thread's strides were left out.
            bool is_partial;
        };

        std::vector<Successor> successors;
        /// It only grows, and may go on past the last successor's.
        std::vector<KeyWord> keys;
        std::vector<Expanded> nodes;
        /// A code that did not fit: the batch is made again after widening.
        std::optional<StrideCache::Write> overflow;
    };

    enum class Breadth : std::uint8_t { AsNeeded, Whole };

    /// A move from a node, once `main`'s join has been given the twin at `joined`.
    struct Step {
        vm::Move move;
        std::optional<ThreadId> joined;
    };

    // search.cpp
    [[nodiscard]] Twins find_twins();
    [[nodiscard]] bool claim_cells(vm::ThreadSet threads, std::span<const Quirks> quirks);
    /// Draws the consequences of what has been learnt since the last call.
    void take_stock();
    [[nodiscard]] std::optional<SearchResult> search();
    void add_start();
    void explore();
    /// False once there is no need to go on.
    [[nodiscard]] bool pass_milestone();
    [[nodiscard]] bool is_false_start() const;
    /// Makes it a false start if they are out of order, or ends it if there is no telling.
    void check_hand_overs();
    /// Gives the next node to expand.
    [[nodiscard]] Node commit(Node first);
    void insert_successors(Node parent, std::size_t first, std::size_t end);
    [[nodiscard]] Node way_on_from(Node node, std::size_t first, std::size_t end);
    [[nodiscard]] SearchProgress progress() const;

    // successors.cpp and strides.cpp
    void expand(Node node, Breadth breadth);
    /// The threads whose strides are to be tried, from what `rivals_` says.
    [[nodiscard]] vm::ThreadSet choose_threads(vm::ThreadSet movers, vm::ThreadSet unknown);
    void keep_successors_of(vm::ThreadSet threads, std::size_t first);
    [[nodiscard]] bool waits_at_join(std::size_t thread) const;
    [[nodiscard]] bool may_race() const;
    [[nodiscard]] bool may_be_locked_out() const;
    /// The twins of whom `main` is about to join any that has ended; and the one that it names.
    [[nodiscard]] std::pair<vm::ThreadSet, ThreadId> pool_to_join() const;
    /// Sets `choices_` for `state_`, and gives the steps that join a twin.
    std::vector<Step> list_steps();
    /// Sets `codes_` and `state_`.
    void go_to(Node node, std::optional<ThreadId> joined = {});
    void drop_successors(std::size_t first) { batch_.successors.resize(first); }
    void screen_for_standstill(std::size_t first_successor);
    [[nodiscard]] bool follow_cached(const StrideCache::Entry& entry, const KeyWord* key,
                                     std::size_t thread);
    /// Both are true if they come to a stride that is the only one that need be tried. It is then
    /// the last successor.
    bool run_strides(Node node, vm::ThreadSet threads, vm::ThreadSet unseen, Breadth breadth);
    bool run_stride(Node node, vm::Move move, bool learns);
    void remember_stride(ThreadId thread, const Stride& stride, HandOvers::Script script);
    void remember_blocked(ThreadId thread);
    void judge_end(Node node);
    void look_for_lock_out(Node node);
    /// Gives its key, which starts as a copy of `like`.
    [[nodiscard]] KeyWord* new_successor(Edge edge, const KeyWord* like,
                                         HandOvers::Script script = 0) {
        const std::size_t words = set_.key_words();
        const std::size_t start = batch_.successors.size() * words;
        if (batch_.keys.size() < start + words) batch_.keys.resize(2 * (start + words));
        batch_.successors.push_back({edge, script, 0});
        KeyWord* const key = &batch_.keys[start];
        for (std::size_t i = 0; i < words; ++i) key[i] = like[i];
        return key;
    }
    void put(KeyWord* key, std::size_t field, Code code) {
        if (set_.fits(field, code)) return set_.set(key, field, code);
        batch_.overflow = {static_cast<std::uint32_t>(field), code};
    }
    void unpack(Node node, std::span<Code> codes) const;
    [[nodiscard]] const Stance& stance_of(std::size_t thread) const {
        return codec_.stance(thread, records_[thread]);
    }
    [[nodiscard]] const lang::Op& op_of(std::size_t thread) const { return *stance_of(thread).op; }

    // witnesses.cpp: from nodes back to schedules of the real machine.
    void report_failures();
    void report_outcomes();
    /// Leaves its end in `state_`. With a kind of finding, it goes on by a stride that fails so, if
    /// there is one.
    [[nodiscard]] vm::Schedule path_to(Node node, std::optional<vm::FindingKind> kind = {});
    /// The first step from the node whose stride passes the test. It is left in `next_`.
    [[nodiscard]] std::optional<Step> find_step(
        Node node, const std::function<bool(const Stride&)>& is_wanted);
    [[nodiscard]] std::vector<ThreadId> real_threads(std::span<const ThreadId> labels,
                                                     std::span<const vm::Move> moves,
                                                     std::optional<ThreadId> joined) const;
    /// Whether the stride ends in the state that `codes_` holds.
    [[nodiscard]] bool leads_to_codes(const vm::State& state, vm::Move move);
    [[noreturn]] void lose_way();

    // cycles.cpp. The last three go on from `state_`, which `from` stands for.
    [[nodiscard]] bool wants_overtaking() const { return plan_.overtaking && !report_.overtaking; }
    /// Gives the worst case of waiting, which it looks for meanwhile.
    OvertakingRoute report_cycles(bool looks_for_cycles, bool looks_at_waiting);
    void report_overtaking(const OvertakingRoute& route, bool is_graph_whole);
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
    Folder folder_;
    /// Null if it has none, or cannot use it.
    Sharing* sharing_;
    SiteSet renamed_sites_;
    bool keeps_graph_;
    /// Only if its Sharing trusts them.
    std::optional<HandOvers> hand_overs_;
    /// The way to the first node, and its state.
    vm::Schedule opening_;
    vm::State start_;
    /// Twins that turn out not to be.
    vm::ThreadSet told_apart_;
    Twins twins_;
    Codec codec_;
    PackedSet set_;
    StrideCache cache_;
    bool uses_cache_;
    /// As the cache knows it.
    vm::ThreadSet named_;
    bool finds_rivals_;
    /// By thread and pc: whether it may yet create another. Empty if it never does.
    std::vector<std::vector<bool>> may_create_;
    vm::ThreadSet creators_;
    /// Those whose strides have been left out as no rivals', and whether one of them was.
    vm::ThreadSet left_out_;
    bool has_late_rival_ = false;
    std::deque<Node> parents_;
    /// By expanded node: itself, if nothing was left out there; else one that it leads to. These
    /// make no cycle, so no thread is put off for ever.
    std::deque<Node> ways_on_;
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
    bool has_pinned_ = false;
    std::size_t size_at_last_look_ = 0;

    // Scratch, for the node being expanded.
    Batch batch_;
    std::vector<Code> records_;
    std::vector<const StrideCache::Entry*> entries_;
    std::vector<vm::ThreadSet> rivals_;
    std::vector<Code> codes_;
    std::vector<Code> next_codes_;
    vm::State state_;
    vm::State next_;
    vm::Choices choices_;
    vm::Agents ready_ = 0;
    Footprint footprint_;
};

}  // namespace interleave::prover
