#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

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
        Finish,
    };

    Kind kind{};
    ThreadId thread{};
    /// Null for Finish.
    const lang::Op* op = nullptr;
    std::optional<vm::Cell> cell{};
    /// What was read, written or sent.
    Word value = 0;
};

/// Every run of a program that has not failed, with all that its threads do.
class Behaviour {
public:
    using Node = prover::Node;
    /// What an observer of a run remembers of it.
    using Memory = std::uint32_t;

    /// One move, and the ops after it that only calculate or let go.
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

    /// It gives up at the same size on every computer. The machine must outlive it.
    Behaviour(const vm::Machine& machine, const std::stop_token& stop,
              std::size_t most_states = kMostStates);

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    [[nodiscard]] bool is_complete() const { return is_complete_; }
    [[nodiscard]] std::size_t size() const { return states_.size(); }
    [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
    [[nodiscard]] std::span<const Edge> edges(Node node) const;
    [[nodiscard]] std::span<const Deed> deeds() const { return deeds_; }
    [[nodiscard]] std::span<const Deed> deeds(const Edge& edge) const {
        return std::span(deeds_).subspan(edge.first_deed, edge.deed_count);
    }
    /// Until the next call.
    [[nodiscard]] vm::View view(Node node) const;

    /// A shortest run that comes to what is sought. The observer starts with a memory of 0.
    [[nodiscard]] Trail search(const Observer& observe,
                               const std::function<bool(Memory, Node)>& is_sought) const;
    [[nodiscard]] Trail search(const std::function<bool(Node)>& is_sought) const;
    static void append(const Edge& edge, vm::Schedule& schedule);

private:
    [[nodiscard]] bool can_run_on(const vm::View& view, const Edge& edge) const;
    /// False if it failed.
    bool take(vm::State& state, vm::Move move, Edge& edge);
    void note_memory(const vm::View& before, vm::Move move);
    void note_op(const vm::View& before, vm::Move move);

    const vm::Machine& machine_;
    prover::StateStore states_;
    std::vector<Edge> edges_;
    std::vector<std::size_t> first_edges_{0};
    std::vector<Deed> deeds_;
    bool is_complete_ = true;
    /// Else nothing can tell an early release from a late one.
    bool tests_objects_;
    vm::EventLog log_;
    vm::State before_;
    mutable vm::State viewed_;
};

/// Its kind, if running the op is a deed by itself.
[[nodiscard]] std::optional<Deed::Kind> deed_of(const lang::Op& op);

}  // namespace interleave::game
