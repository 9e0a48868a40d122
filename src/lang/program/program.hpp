#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/op.hpp"
#include "lang/program/site.hpp"
#include "lang/program/unwritten.hpp"
#include "lang/read/environment.hpp"
#include "lang/vocabulary/types.hpp"

namespace interleave::lang {

/// A shared variable or synchronisation object, or an array of them.
struct Variable {
    /// `Box.items` for a member of a monitor.
    std::string name;
    /// Of an element; Void for a struct.
    Type type = Type::Int;
    Scalar scalar = Scalar::Int;
    const DataType* declared = nullptr;
    Qualifiers qualifiers;
    bool is_array = false;
    /// One per element: the value, count or capacity it was declared with. A struct, or a very
    /// long array, has no elements here: it is only a block.
    std::vector<Word> initial;
    std::optional<VariableId> monitor;
    /// Of a monitor, and of its conditions.
    Discipline discipline = Discipline::Mesa;
    Span span;
    /// A `static` local, or the library's own.
    bool is_local = false;
    /// The library's own data, which is not drawn.
    bool is_hidden = false;
    /// Where it lives if it has an address; else its elements are words of the state.
    std::optional<SiteId> site;
    /// It stands for whatever a pointer points to, and is named as the code names that.
    bool is_indirect = false;
    /// What a queue starts with.
    std::vector<Word> contents;

    [[nodiscard]] std::size_t length() const { return initial.size(); }
    [[nodiscard]] bool may_be_in_block() const { return site || is_indirect; }
    [[nodiscard]] bool in_outcome() const {
        return is_value(type) && is_integer(scalar) && !monitor && !is_local && length() > 0 &&
               declared->element().alias != "pthread_t";
    }
    /// "flag[1]", "claim[0][1]".
    [[nodiscard]] std::string element_name(std::size_t element) const;
};

struct Local {
    std::string name;
    std::uint32_t slot = 0;
    std::uint32_t length = 1;
    bool is_array = false;
    /// Of the slots.
    Scalar scalar = Scalar::Int;
    const DataType* declared = nullptr;
    /// It lives in a block, and its one slot points there.
    bool is_addressed = false;
    /// The library's, or a temporary: never in scope for the player.
    bool is_hidden = false;
    /// The local that was innermost when this one was declared.
    LocalId outer = kNoLocal;
    Span span;
};

/// One expanded call of a function; or, with no caller and `is_shared`, the one copy that Call
/// runs.
struct Call {
    std::string name;
    Span site;
    Span function;
    CallId caller = kNoCall;
    bool is_shared = false;
};

/// What Step runs: a simple statement, or one clause of `if`, `while` or `for`.
struct Statement {
    Span span;
    CallId call = kNoCall;
    /// It is the test of an `if`.
    bool is_if = false;
};

/// Micro-ops, with calls expanded where they can be. A frame holds the locals, then the registers.
struct Routine {
    std::vector<Op> ops;
    Pc entry = 0;
    std::uint32_t local_slots = 0;
    std::uint32_t registers = 0;
    /// How many slots Spawn fills.
    std::uint32_t parameters = 0;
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
    /// Zero if it runs from the start. Else it is room for a thread that is created with this
    /// pointer as its function.
    Word start = 0;
};

/// Code that compiles, but may not mean what its author thinks.
struct Warning {
    Span span;
    std::string message;
    /// It says that no run could count as wrong.
    bool means_unchecked = false;
};

/// Something that a real run need not keep to, and a verdict rests on.
struct Assumption {
    /// Where it first matters.
    Span span;
    /// It follows "It assumes that".
    std::string text;
};

/// Where C is stricter than the level language. The front end sets these, so that the machine need
/// not know what it is running.
struct Strictness {
    /// A `pthread_t` is no small number, and is never that of an earlier thread.
    bool has_opaque_threads = false;
    /// Zeros are no semaphore or spinlock, and a condition takes one mutex at a time.
    bool has_posix_objects = false;
    /// A cycle counts only if it survives luck; see prover/luck.hpp.
    bool counts_on_luck = false;
    /// A data race is undefined, and so is looked for unless that is turned off.
    bool forbids_races = false;
};

/// A loop with a condition, and how to have it go round less often.
struct CountedLoop {
    /// Define is a macro that `-D` can set; Macro, one that the file sets regardless.
    enum class Knob : std::uint8_t { None, Number, Macro, Define, Argument };

    Span span;
    Knob knob = Knob::None;
    /// Of the macro.
    std::string name{};
    /// The number, or the whole `#define`.
    Span value{};
    std::size_t argument = 0;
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

    Dialect dialect = Dialect::Level;
    Strictness strictness;
    std::vector<Assumption> assumptions;
    /// By OriginId. With none, no word is ever unwritten.
    std::vector<Origin> origins;
    std::shared_ptr<DataTypes> types = std::make_shared<DataTypes>();
    /// By SiteId.
    std::vector<Site> sites = std::vector<Site>(2);
    /// By the serial numbers of their blocks.
    std::vector<std::string> strings;
    std::vector<std::string> functions;
    /// Why each Refuse or Undefined stops a run.
    std::vector<std::string> refusals;
    std::vector<CountedLoop> loops;
    /// Objects can be initialised and destroyed, so each has a word of settings.
    bool has_settings = false;
    /// `malloc` hands out freed blocks again, even while pointers to them are left.
    bool reuses_blocks = false;
    /// There is room for as many created threads as it is thought to need.
    bool is_provisioned = false;

    /// Throws SourceError if there are too many.
    SiteId add_site(Site site);
    /// The word that stands for what it leaves unwritten.
    Word add_origin(Origin origin);
    /// Does nothing if that is assumed already.
    void assume(Span span, std::string text);
    /// Null for a block that no site could have made.
    [[nodiscard]] const Site* find_site(BlockId block) const;
    [[nodiscard]] const Site& site(SiteId id) const { return sites[index_of(id)]; }

    [[nodiscard]] const Variable& variable(VariableId id) const { return variables[index_of(id)]; }
    [[nodiscard]] const Thread& thread(ThreadId id) const { return threads[index_of(id)]; }
    /// Within its own file.
    [[nodiscard]] int line_of(Span span) const { return source.position_of(span.begin).line; }
    /// "line 12", "line 3 of queue.h".
    [[nodiscard]] std::string line_text(Span span) const;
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
            if (variables[i].name == name && !variables[i].is_indirect) return id_at<VariableId>(i);
        }
        return std::nullopt;
    }
};

}  // namespace interleave::lang
