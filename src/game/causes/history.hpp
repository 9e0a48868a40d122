#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "game/play/run.hpp"

namespace interleave::game {

/// A thread, or its store buffer: the bit that vm::agent_of gives it.
using Agent = std::size_t;
[[nodiscard]] constexpr Agent agent_for(vm::Move move) {
    return index_of(move.thread) + (move.kind == vm::MoveKind::Flush ? lang::limits::kThreads : 0);
}

constexpr std::size_t kNoStep = SIZE_MAX;

/// One step's dealing with something that other threads can reach.
struct Access {
    enum class Kind : std::uint8_t {
        Read,
        Write,
        Object,
        /// `sleep` and `wakeup`; the address is the sleeper.
        Bed,
        /// Entering or leaving; the address is the section.
        Section,
        /// Freeing a block, or leaving its scope; the address is its start.
        End,
    };

    Kind kind = Kind::Read;
    vm::Address address = 0;
    Word value = 0;
    /// Its place in the history, from 0.
    std::size_t step = 0;
    /// For a flush, where the store was made; else the same as `step`.
    std::size_t issued = 0;
    ThreadId thread{};
    /// For a flush, the store.
    const lang::Op* op = nullptr;
    /// A signal or wake-up that nobody got, or a try that failed.
    bool in_vain = false;
    /// Read by an `assert`, an invariant or `final`, which only look on.
    bool is_check = false;

    [[nodiscard]] bool is_flush() const { return issued != step; }
    [[nodiscard]] bool is_memory() const { return kind <= Kind::Write; }
    /// Whether the order of the two can matter.
    [[nodiscard]] bool conflicts_with(const Access& other) const {
        if (kind == Kind::End || other.kind == Kind::End)
            return thread != other.thread && vm::is_located(address) &&
                   vm::block_under(address) == vm::block_under(other.address);
        const bool same_place = vm::overlap(address, other.address) &&
                                (kind == other.kind || (is_memory() && other.is_memory()));
        return same_place && thread != other.thread &&
               (kind != Kind::Read || other.kind != Kind::Read);
    }
};

/// A schedule, with what each step accessed.
class History {
public:
    struct Entry {
        vm::Move move;
        /// Where the thread stood.
        const lang::Op* op = nullptr;
        /// The object of that op, or the cell of a flush.
        std::optional<vm::Address> target;
        /// Whom it woke.
        vm::ThreadSet woke;
        bool made_progress = false;
        /// Of a Pick: the n of `rand() % n`.
        Word range = 0;
        bool has_written = false;
    };

    explicit History(const vm::Machine& machine);

    /// The move must be legal.
    vm::StepResult play(vm::Move move);
    /// Notes the op that a blocked thread would run, without running it. Nothing may follow.
    void add_attempt(ThreadId thread);

    [[nodiscard]] const vm::Machine& machine() const { return *machine_; }
    [[nodiscard]] vm::View view() const { return {*machine_, state_}; }
    [[nodiscard]] const vm::State& state() const { return state_; }
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    /// In order.
    [[nodiscard]] const std::vector<Access>& accesses() const { return accesses_; }
    /// The last write to that cell before the access; null if it held its starting value.
    [[nodiscard]] const Access* source_of(const Access& read) const;

private:
    void add_entry(vm::Move move);

    const vm::Machine* machine_;
    vm::State state_;
    std::vector<Entry> entries_;
    std::vector<Access> accesses_;
    /// For each thread, the steps that made the stores in its buffer.
    std::vector<std::vector<std::size_t>> buffered_;
};

/// What became of a value that a thread read.
struct Consequence {
    /// The thread's first test of it.
    std::size_t test = kNoStep;
    /// The step that stored something worked out from it in the same cell.
    std::size_t stored_back = kNoStep;
    /// The first step that used it as an index.
    std::size_t indexed = kNoStep;
};
[[nodiscard]] Consequence consequence_of(const History& history, const Access& read);

}  // namespace interleave::game
