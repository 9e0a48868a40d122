#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "lang/checked/expr.hpp"

namespace interleave::lang::checked {

/// One number, pointer, object or whole struct of an initialiser.
struct Initial {
    std::uint32_t offset;
    const DataType* type;
    Expr value;
};

struct VariableLength {
    LengthId id;
    Expr value;
};

/// A variable, a parameter, a temporary or a typedef.
struct Declaration {
    std::string_view name;
    Span span;
    const DataType* type = nullptr;
    std::vector<VariableLength> lengths{};
    /// What `initials` leave out is then zero.
    bool has_initializer = false;
    std::vector<Initial> initials{};
    /// Its one initial value is that of every element.
    bool fills = false;

    /// False for constants, types and statics, which take no step.
    bool is_local = false;
    /// A parameter of the library that takes a place by name.
    bool is_place = false;
    /// It lives in a block, and not in the frame.
    bool is_addressed = false;
    /// Its address is used for more than reaching its own parts.
    bool escapes = false;
    bool is_assigned = false;
    /// Its block is made as the statement that owns it begins, and not where it is declared.
    bool is_made_early = false;
    /// Of a temporary that takes a struct from a call: the name of what is called.
    std::string_view result_of{};
};

/// Where a `goto` or a `switch` leads.
struct Destination {
    Span span;
    bool is_case = false;
    /// How many sections, locks and the like of its function it is in.
    std::size_t guards = 0;
};

struct Block {
    std::vector<Stmt> statements;
};
struct Declare {
    std::vector<const Declaration*> declarations{};
};
struct Evaluate {
    Expr expr;
};
struct If {
    Expr test;
    Box<Stmt> then;
    /// It may be empty.
    Box<Stmt> otherwise{};
    /// It is `if (test);`.
    bool guards_nothing = false;
};
struct Loop {
    /// Empty in `for (;;)`.
    Box<Expr> test{};
    /// The third clause of a `for`, if any.
    Box<Expr> advance{};
    Box<Stmt> body{};
    bool tests_first = true;
};
struct Switch {
    struct Case {
        /// Empty for `default`.
        std::optional<Word> value;
        const Destination* destination;
    };

    Expr value;
    std::vector<Case> cases{};
    Box<Stmt> body{};
};
/// A label or a case.
struct Mark {
    const Destination* destination;
};
struct Goto {
    const Destination* destination;
};
struct Break {};
struct Continue {};
struct Return {
    /// It may be empty.
    Box<Expr> value{};
};
struct Atomic {
    Box<Stmt> body;
};
struct Transaction {
    Box<Stmt> body;
};

// The guards of a Guarded.
struct Section {
    OpCode entry;
    std::string_view name;
};
struct Lock {
    Box<Expr> lock;
};
struct Finally {
    Box<Stmt> cleanup;
};
/// A body that takes a step to leave, however it is left.
struct Guarded {
    OneOf<Section, Lock, Finally> guard;
    Box<Stmt> body;
    /// What is marked as it ends.
    Span exit;
};

struct Stmt {
    OneOf<Block, Declare, Evaluate, If, Loop, Switch, Mark, Goto, Break, Continue, Return, Atomic,
          Transaction, Guarded>
        node;
    /// What is marked while it runs: all of a simple statement, the head of a compound one.
    Span span;
    /// The closing brace of a block.
    Span close;
    /// All its ops are; see Op::is_extra.
    bool is_extra = false;
    /// Locals that, if they are addressed, get their blocks as this begins.
    std::vector<const Declaration*> owned{};
};

/// Of a statement that is a Block.
[[nodiscard]] inline const std::vector<Stmt>& contents_of(const Stmt& block) {
    return std::get<Block>(block.node).statements;
}
/// The statements directly in it, in the order of the text.
[[nodiscard]] std::vector<const Stmt*> children_of(const Stmt& statement);
/// Its own expressions, starting values included, in the order of the text.
[[nodiscard]] std::vector<const Expr*> expressions_of(const Stmt& statement);

struct Function {
    std::string_view name;
    Span name_span;
    Span span;
    bool in_library = false;
    /// Its further arguments are packed into a block, for `va_start`.
    bool packs_arguments = false;
    std::optional<VariableId> monitor{};
    const DataType* type = nullptr;
    std::vector<Declaration*> parameters{};
    /// A Block.
    std::optional<Stmt> body{};
    /// Its pointer, if its address is taken.
    Word address = 0;
};

/// One declaration, which is `instances` of the program's threads from `first` on.
struct Thread {
    std::string_view name;
    Span span;
    std::size_t first;
    std::size_t instances;
    Box<Stmt> body{};
};

struct Property {
    Expr condition;
    Span span;
};

/// What may stand both at file scope and in a monitor.
struct Members {
    std::vector<const Declaration*> declarations;
    std::vector<const Function*> functions;
    std::vector<Property> invariants;
    std::vector<Property> possibles;
};

struct File {
    Members members;
    std::vector<Members> monitors;
    std::vector<Thread> threads;
    std::optional<Stmt> final_block;
    Span final_span;
    /// What runs alone before the threads: calls at file scope, monitors' set-up code, and a `main`
    /// that no code calls.
    std::vector<Stmt> set_up;
    /// `main`, if it is the first thread, and what it is called with.
    const Function* main = nullptr;
    std::vector<Expr> main_arguments;
    /// Those whose addresses are taken.
    std::vector<const Function*> addressed_functions;
    /// Of all the stages so far.
    std::vector<Warning> warnings;

    // What the nodes point to.
    std::deque<Declaration> all_declarations;
    std::deque<Function> all_functions;
    std::deque<Destination> all_destinations;
};

}  // namespace interleave::lang::checked
