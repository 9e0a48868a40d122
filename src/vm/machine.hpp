#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lang/program/program.hpp"
#include "vm/event.hpp"
#include "vm/finding.hpp"
#include "vm/layout.hpp"
#include "vm/memory/contents.hpp"
#include "vm/models/memory_model.hpp"
#include "vm/move.hpp"

namespace interleave::vm {

/// Work allowed inside one `atomic` step, one invariant, or `final`.
constexpr std::size_t kOpsPerStep = 1'000'000;

/// The value of every file-scope integer and bool, in order of declaration. If the machine keeps
/// output, the exit code and the bytes printed follow.
using Outcome = std::vector<Word>;

/// All unwritten values are one outcome.
[[nodiscard]] constexpr Word in_outcome(Word word, lang::Scalar scalar) {
    return lang::is_unwritten(word) ? lang::unwritten_from(lang::kUnknownOrigin)
                                    : from_bits(word, scalar);
}

/// What a finished run printed, and its exit code.
struct Output {
    int exit_code = 0;
    std::string text;
};
/// Empty if the outcome has only variables.
[[nodiscard]] std::optional<Output> output_of(const lang::Program& program, const Outcome& outcome);

/// Who is owed a turn, for fairness. Bit t is thread t; bit 32 + t is its store buffer.
using Agents = std::uint64_t;

[[nodiscard]] constexpr Agents agent_of(Move move) {
    if (move.kind == MoveKind::SpuriousWake) return 0;
    return Agents{1} << (index_of(move.thread) % 32 + (move.kind == MoveKind::Flush ? 32 : 0));
}

/// What the scheduler may do in a state.
struct Choices {
    std::vector<Move> moves;
    /// Those that have a move; and those that are owed one, even if they lack the processor.
    Agents able = 0;
    Agents ready = 0;
    /// The size of the smallest store buffer in which a store is waiting for room; else 0.
    std::uint32_t full_buffer = 0;
    /// A random number is to be drawn, and the moves offer only some of its values.
    bool samples_chance = false;
};

/// Two threads about to access one plain location, at least one of them to write.
struct Race {
    ThreadId writer;
    ThreadId other;
    Address address;
};

/// A program on a machine: the rules that the player and the prover share. Immutable, so any
/// number of OS threads may use one.
class Machine {
public:
    /// Throws lang::SourceError.
    Machine(std::string code, Options options, const lang::Environment& environment = {});
    Machine(lang::Program program, Options options);

    /// The same program under another memory model.
    [[nodiscard]] Machine with_memory(MemoryModel memory) const {
        Options other = options_;
        other.memory = memory;
        return {*program_, other};
    }

    [[nodiscard]] const lang::Program& program() const { return *program_; }
    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const MemoryRules& memory() const { return *memory_; }
    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] PartialValues& partial_values() const { return *partial_values_; }
    [[nodiscard]] std::size_t thread_count() const { return program_->threads.size(); }
    [[nodiscard]] ThreadSet threads() const { return ThreadSet::first(thread_count()); }
    [[nodiscard]] ThreadSet handlers() const { return handlers_; }
    [[nodiscard]] ThreadSet daemons() const { return daemons_; }
    [[nodiscard]] bool has_priorities() const { return has_priorities_; }
    /// As Program::uses, but at once.
    [[nodiscard]] bool uses(lang::OpCode code) const { return codes_used_[index_of(code)]; }
    /// Whether anything but its own next op can keep a thread from stepping.
    [[nodiscard]] bool restricts_scheduling() const { return restricts_scheduling_; }
    [[nodiscard]] const std::string& name_of(ThreadId thread) const {
        return program_->thread(thread).name;
    }
    [[nodiscard]] std::string name_of(Cell cell) const {
        return program_->variable(cell.variable).element_name(cell.element);
    }

    /// "count", "purses[1].coins", "main's i".
    [[nodiscard]] std::string name_at(Address address) const;
    /// What the program takes the value there to be.
    [[nodiscard]] lang::Scalar scalar_at(Address address) const;

    /// After the set-up code, if there is any.
    [[nodiscard]] State initial_state() const { return start_; }
    /// A run can fail before its first step.
    [[nodiscard]] Fault initial_fault() const;

    /// Overwrites `into`. No moves means the run is over: finished, or deadlocked.
    void list_choices(std::span<const Word> state, Choices& into) const;
    [[nodiscard]] Choices choices(std::span<const Word> state) const;

    /// Makes a legal move, then checks the invariants and, if all is finished, runs `final` on a
    /// copy. A fault ends the run.
    StepResult step(State& state, Move move, EventLog* log = nullptr) const;

    /// Makes the thread's next moves for as long as they are private ops that succeed and make no
    /// progress, and gives how many: `most` at most. With `ints_only`, it stops
    /// at any other type.
    std::size_t run_private_ops(State& state, ThreadId thread, std::size_t most,
                                bool ints_only) const;

    /// All threads have finished, or are daemons with nothing left to do, and all buffers are
    /// empty.
    [[nodiscard]] bool is_finished(std::span<const Word> state) const;
    /// Whether a step that gave `fault` still leaves an outcome: only `final` may have failed.
    [[nodiscard]] bool has_outcome(std::span<const Word> state, const Fault& fault) const;
    [[nodiscard]] Outcome outcome(std::span<const Word> state) const;
    [[nodiscard]] std::optional<Race> find_race(std::span<const Word> state) const;
    /// Sets the entry of each `possible` that is true in this state.
    void note_possible(std::span<const Word> state, std::vector<bool>& satisfied) const;
    /// Sets the fault of the first invariant that does not hold, and adds the work done.
    void check_invariants(std::span<const Word> state, StepResult& result,
                          EventLog* log = nullptr) const;
    /// The same for `final`.
    void run_final(std::span<const Word> state, StepResult& result, EventLog* log = nullptr) const;

private:
    void set_up();
    /// Runs `main` or `final` on a state that has room for it.
    StepResult run_alone(State& state, ThreadId self, EventLog* log) const;

    std::shared_ptr<const lang::Program> program_;
    Options options_;
    const MemoryRules* memory_;
    Layout layout_;
    std::shared_ptr<PartialValues> partial_values_ = std::make_shared<PartialValues>();
    State start_;
    Fault set_up_fault_;
    ThreadSet handlers_;
    ThreadSet daemons_;
    std::bitset<UINT8_MAX + 1> codes_used_;
    bool has_priorities_ = false;
    bool restricts_scheduling_ = false;
};

}  // namespace interleave::vm
