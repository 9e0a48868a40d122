#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/op.hpp"
#include "lang/vocabulary/types.hpp"

namespace interleave::lang {

/// A shared variable or synchronisation object, or an array of them.
struct Variable {
    /// `Box.items` for a member of a monitor.
    std::string name;
    Type type = Type::Int;
    Qualifiers qualifiers;
    bool is_array = false;
    /// One per element: the value, count or capacity it was declared with.
    std::vector<Word> initial;
    std::optional<VariableId> monitor;
    /// Of a monitor, and of its conditions.
    Discipline discipline = Discipline::Mesa;
    Span span;
    /// A `static` local.
    bool is_local = false;

    [[nodiscard]] std::size_t length() const { return initial.size(); }
    [[nodiscard]] bool in_outcome() const { return is_value(type) && !monitor && !is_local; }
    [[nodiscard]] std::string element_name(std::size_t element) const {
        return is_array ? name + "[" + std::to_string(element) + "]" : name;
    }
};

struct Local {
    std::string name;
    std::uint32_t slot = 0;
    std::uint32_t length = 1;
    bool is_array = false;
    bool is_bool = false;
    /// The local that was innermost when this one was declared.
    LocalId outer = kNoLocal;
};

/// One expanded call of a function.
struct Call {
    std::string name;
    Span site;
    Span function;
    CallId caller = kNoCall;
};

/// What Step runs: a simple statement, or one clause of `if`, `while` or `for`.
struct Statement {
    Span span;
    CallId call = kNoCall;
};

/// Micro-ops with all calls expanded. A frame holds the locals, then the registers.
struct Routine {
    std::vector<Op> ops;
    Pc entry = 0;
    std::uint32_t local_slots = 0;
    std::uint32_t registers = 0;
    std::vector<Local> locals;
    std::vector<Statement> statements;
    std::vector<Call> calls;
    /// The whole declaration.
    Span span;

    [[nodiscard]] std::size_t frame_size() const { return local_slots + registers; }
    [[nodiscard]] Pc end() const { return static_cast<Pc>(ops.size() - 1); }
    [[nodiscard]] bool owns(const Op* op) const {
        return !std::less{}(op, ops.data()) && !std::greater{}(op, &ops.back());
    }
    /// Whether any path leads to its end.
    [[nodiscard]] bool can_finish() const;
    [[nodiscard]] const Statement& statement_of(const Op& op) const {
        return statements[index_of(op.statement)];
    }
};

/// What makes a thread an interrupt handler.
struct Handler {
    /// The threads that it may interrupt.
    std::vector<ThreadId> hosts;
    Word times = 1;
};

struct Thread {
    std::string name;
    /// Compiled for this thread alone, with `id` as a constant.
    Routine code;
    std::optional<Word> priority;
    std::optional<Handler> handler;
    /// A server: blocked at the end, it counts as finished, and it is never said to wait.
    bool is_daemon = false;
    /// Its state keeps the `marks` of all the ops that it has run.
    bool remembers_marks = false;
};

/// Code that compiles, but may not mean what its author thinks.
struct Warning {
    Span span;
    std::string message;
};

/// A compiled program. The player, the prover and real threads all run this.
struct Program {
    Source source;
    std::vector<Variable> variables;
    std::vector<Thread> threads;
    /// Each ends in a Check of its expression.
    std::vector<Routine> invariants;
    std::vector<Routine> possibles;
    std::optional<Routine> final_block;
    /// `main`, which runs alone before the threads.
    std::optional<Routine> set_up;
    /// In the order of the text.
    std::vector<Warning> warnings;
    /// Names of `critical` and `reading` sections; the unnamed one is "".
    std::vector<std::string> sections;

    [[nodiscard]] const Variable& variable(VariableId id) const { return variables[index_of(id)]; }
    [[nodiscard]] const Thread& thread(ThreadId id) const { return threads[index_of(id)]; }
    [[nodiscard]] int line_of(Span span) const { return source.line_of(span.begin); }
    /// Whether any thread has such an op.
    [[nodiscard]] bool uses(OpCode code) const;
    [[nodiscard]] bool uses(Trait trait) const;
    [[nodiscard]] bool has_sections() const {
        return uses(OpCode::EnterCritical) || uses(OpCode::EnterReading);
    }
    /// An `assert` anywhere that runs, or an invariant.
    [[nodiscard]] bool has_assertions() const;
    [[nodiscard]] std::optional<ThreadId> find_thread(std::string_view name) const;
    [[nodiscard]] std::optional<VariableId> find_variable(std::string_view name) const {
        for (std::size_t i = 0; i < variables.size(); ++i) {
            if (variables[i].name == name) return id_at<VariableId>(i);
        }
        return std::nullopt;
    }
};

}  // namespace interleave::lang
