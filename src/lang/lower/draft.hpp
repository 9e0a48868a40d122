#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "lang/checked/constants.hpp"
#include "lang/checked/tree.hpp"
#include "lang/limits.hpp"
#include "lang/lower/emitter.hpp"
#include "lang/scoped_value.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang::lower {

using checked::Declaration;
using checked::Expr;
using checked::Function;
using checked::Stmt;
using Kind = DataType::Kind;

/// What a created thread runs: a function, or else a task.
struct ThreadStart {
    Word pointer = 0;
    const Function* function = nullptr;
    const checked::Task* task = nullptr;
};

/// What the routines of one program share while they are lowered.
struct Unit {
    Program& program;
    const checked::File& file;
    bool optimise = false;
    /// Calls of the user's functions are real calls, to keep a large program small.
    bool shares_functions = false;
    /// Uses of macros with arguments, in order.
    std::vector<Span> macros{};
    std::size_t budget = limits::kMicroOps;
    std::set<const Function*> called{};
    std::vector<ThreadStart> starts{};
    std::map<const Declaration*, SiteId> stack_sites{};
    std::map<std::pair<std::uint32_t, std::string>, SiteId> heap_sites{};
    std::map<std::string, VariableId> indirect_variables{};
    std::set<std::string> notes{};
};

/// A place whose index or pointer has been evaluated.
struct Target {
    enum class Kind : std::uint8_t { Slot, Element, Shared, Indirect };

    Kind kind = Kind::Slot;
    const DataType* type = nullptr;
    Span span;
    Order order = Order::Plain;
    /// The local, or the start and length of the local array.
    Operand local{};
    std::uint32_t length = 0;
    /// For Indirect, only the pointer and the offset.
    Place place{};
    std::string name{};
};

/// Where the declarations that are in scope live.
struct Bindings {
    /// Of an addressed local, the slot that points to it.
    std::map<const Declaration*, Operand> locals;
    /// The library's parameters that take places by name.
    std::map<const Declaration*, Target> places;
    std::map<LengthId, Operand> lengths;
};

/// Something that may take a step to leave, however it is left. All but Memory are the guards that
/// a checked::Destination counts.
struct OpenBlock {
    enum class Kind : std::uint8_t { Section, Transaction, Memory, Lock, Finally, Plain };

    Kind kind = Kind::Plain;
    Surroundings outside;
    std::uint32_t section = 0;
    /// The lock, or the pointer to the block.
    Target target{};
    const Stmt* cleanup = nullptr;
};

struct OpenLoop {
    Label exit;
    /// Empty for a switch.
    std::optional<Label> again;
    std::size_t open_blocks;
    bool has_way_out = false;
};

struct OpenTransaction {
    /// Where it starts again.
    Label retry;
    /// Its copy of the locals.
    Operand saved_locals;
    std::uint32_t saved_count;
};

struct KnownLabel {
    Label label;
    /// Once it is placed: how many jumps and branches had been met by then.
    std::optional<std::pair<std::size_t, int>> placed_at{};
    /// The ways that come from further up, each with the local slots that are in scope there.
    std::vector<std::pair<Label, std::uint32_t>> ways{};
};

struct OpenFunction {
    Label exit{};
    /// For a struct, the pointer to where it goes. Absent if nothing takes it.
    Operand result;
    const DataType* result_type = nullptr;
    std::size_t open_blocks = 0;
    std::size_t open_loops = 0;
    std::optional<VariableId> monitor{};
    /// Exit for `main`, and Finish for what a thread starts in.
    std::optional<OpCode> ending{};
    /// With those that last as long as the call.
    std::size_t body_blocks = 0;
    std::map<const checked::Destination*, KnownLabel> labels{};
    /// Of a library function: its further arguments.
    std::vector<Operand> rest{};
    const Function* declared = nullptr;
};

/// What a block that `malloc` is about to make will hold.
struct Purpose {
    const DataType* type = nullptr;
    std::string_view name;
};

/// What a routine is for, which decides what it may do. An Uncalled function is lowered only to
/// find its errors.
enum class Role : std::uint8_t { Thread, SetUp, Final, Property, Uncalled };

/// One routine, while it is lowered.
struct Draft {
    Unit& unit;
    Role role = Role::Thread;
    std::optional<Word> thread_index{};
    Program& program = unit.program;
    Emitter out{unit.budget, unit.macros};
    Label end = out.new_label();

    Bindings bound{};
    std::map<const Expr*, Operand> hoisted{};
    std::vector<OpenBlock> blocks{};
    std::vector<OpenLoop> loops{};
    std::optional<OpenTransaction> transaction{};
    OpenFunction function{};
    /// The functions being expanded, outermost first.
    std::vector<const Function*> expanding{};
    /// The one copy of a function that real calls run, for the sections and the step around it.
    std::map<std::tuple<const Function*, std::uint32_t, std::uint32_t, Pc>, Label> shared{};
    /// Where the `atomic` or `assert` that is open began.
    Pc step_start = 0;
    Purpose purpose{};
    bool in_cleanup = false;
    bool marks_progress = false;
    std::size_t jumps = 0;
    int branches = 0;
    int depth = 0;

    [[nodiscard]] bool in_library() const { return out.around.library_call.has_value(); }
    [[nodiscard]] bool is_users_c() const { return program.dialect == Dialect::C && !in_library(); }
    [[nodiscard]] NestingGuard nest(Span span) { return {depth, limits::kExpandedNesting, span}; }
};

/// What a value of the type is in a register: a struct or an array is its address.
[[nodiscard]] inline Scalar scalar_of(const DataType& type) {
    return type.is(Kind::Number) || type.is(Kind::Void) ? type.scalar : Scalar::Pointer;
}

}  // namespace interleave::lang::lower
