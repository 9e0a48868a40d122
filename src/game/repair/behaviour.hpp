#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "game/repair/atlas.hpp"
#include "prover/state_store.hpp"
#include "vm/view.hpp"

namespace interleave::game {

/// Something that a thread did, which a repair can be judged by.
struct Deed {
    enum class Kind : std::uint8_t {
        /// Or a write of what was there already.
        Read,
        /// One that changed the value, as the thread saw it.
        Write,
        Assertion,
        /// A section entered, `progress()`, a lap of an endless loop, or `remainder()`.
        Milestone,
        /// A call of a function that has no body.
        Work,
        /// Any other op that is not private, unless it was a try that failed.
        Operation,
        /// Of a thread. The value is its function.
        Creation,
        /// The value is the exit code, if it ended the program.
        Finish,
        /// It was cut short by another thread's `exit`.
        Stop,
    };

    Kind kind{};
    ThreadId thread{};
    /// Null for Finish and Stop.
    const lang::Op* op = nullptr;
    std::optional<vm::Address> address{};
    /// What was read, written or sent.
    Word value = 0;
    /// It only gets a block ready: no other thread can reach that yet, or this is the first value
    /// that its maker gives the cell.
    bool prepares = false;
};

/// Every run of a program that has not failed, with all that its threads do.
class Behaviour {
public:
    using Node = prover::Node;
    /// What an observer of a run remembers of it.
    using Memory = std::uint32_t;

    /// One move, and the ops after it that take nothing from any other thread.
    struct Edge {
        Node from = 0;
        Node to = 0;
        vm::Move move;
        std::uint8_t later_ops = 0;
        bool progress = false;
        std::uint32_t first_deed = 0;
        std::uint32_t deed_count = 0;
    };
    struct Trail {
        bool is_found = false;
        /// To what was sought; else as far as any run went.
        vm::Schedule schedule;
        Node end = 0;
    };
    /// Empty if runs that take the edge are of no interest.
    using Observer = std::function<std::optional<Memory>(Memory, const Edge&)>;

    static constexpr std::size_t kMostStates = 400'000;
    struct Scope {
        std::size_t most_states = kMostStates;
        /// Only the runs that switch threads where one could wait, or goes round a loop.
        bool is_calm = false;
        /// Functions in which a thread must be seen to stand.
        std::vector<std::string> watched{};
    };

    /// It gives up at the same size on every computer. The machine must outlive it.
    Behaviour(const vm::Machine& machine, Scope scope, const std::stop_token& stop = {});

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    [[nodiscard]] bool is_complete() const { return is_complete_; }
    [[nodiscard]] bool is_calm() const { return scope_.is_calm; }
    [[nodiscard]] std::size_t size() const { return states_.size(); }
    /// Those that exist in some run. The machine may have room for more.
    [[nodiscard]] vm::ThreadSet threads() const { return threads_; }
    [[nodiscard]] vm::ThreadSet threads_named(std::string_view name) const;
    [[nodiscard]] const BlockSizes& block_sizes() const { return block_sizes_; }
    [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
    [[nodiscard]] std::span<const Edge> edges(Node node) const;
    [[nodiscard]] std::span<const Deed> deeds(const Edge& edge) const {
        return std::span(deeds_).subspan(edge.first_deed, edge.deed_count);
    }
    /// The first of those that are alike but for what they read or write.
    [[nodiscard]] std::span<const Deed> distinct_deeds() const { return distinct_deeds_; }
    /// Until the next call.
    [[nodiscard]] vm::View view(Node node) const;

    /// A shortest run that comes to what is sought. The observer starts with a memory of 0. A node
    /// is not visited again with a memory that an earlier one there `covers`.
    [[nodiscard]] Trail search(const Observer& observe,
                               const std::function<bool(Memory, Node)>& is_sought,
                               const std::function<bool(Memory, Memory)>& covers = {}) const;
    [[nodiscard]] Trail search(const std::function<bool(Node)>& is_sought) const;
    static void append(const Edge& edge, vm::Schedule& schedule);

private:
    [[nodiscard]] bool can_run_on(const vm::View& view, const Edge& edge) const;
    [[nodiscard]] bool can_go_at_once(const vm::View& view, ThreadId thread) const;
    // These two give false if the run failed.
    bool run_on(vm::State& state, Edge& edge);
    bool take(vm::State& state, vm::Move move, Edge& edge);
    void explore(const std::stop_token& stop);
    void find_distinct_deeds();
    void note_memory(const vm::View& before, vm::Move move);
    void note_op(const vm::View& before, vm::Move move);
    void note_ends(const vm::View& before, const vm::View& after, ThreadId mover);

    const vm::Machine& machine_;
    Scope scope_;
    vm::ThreadSet threads_;
    BlockSizes block_sizes_;
    prover::StateStore states_;
    std::vector<Edge> edges_;
    std::vector<std::size_t> first_edges_{0};
    std::vector<Deed> deeds_;
    std::vector<Deed> distinct_deeds_;
    bool is_complete_ = true;
    /// Else nothing can tell an early release from a late one.
    bool tests_objects_;
    /// Else no private op but a lap is a deed.
    bool has_work_;
    vm::EventLog log_;
    vm::State before_;
    mutable vm::State viewed_;
};

/// Its kind, if running the op is a deed by itself.
[[nodiscard]] std::optional<Deed::Kind> deed_of(const lang::Op& op);
[[nodiscard]] bool prints(const lang::Op& op);

}  // namespace interleave::game
