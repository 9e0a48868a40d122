#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lang/program/op.hpp"
#include "lang/vocabulary/types.hpp"

/// The syntax tree. Names point into the source text. The checker resolves it in place.
namespace interleave::lang::ast {

struct Declaration;
struct Function;

struct Name {
    std::string_view text;
    Span span;
};

enum class ExprKind : std::uint8_t {
    Constant,
    Unary,
    Binary,
    Conditional,  // condition, then, else
    Comma,
    /// `(a, b) < (c, d)`: the left side's values, then the right's.
    Ordering,
    Assign,   // target, value; `operation` is set for `+=` and prefix `++`
    Postfix,  // target, the constant 1

    // Only before checking.
    Identifier,
    Index,       // array, index
    Member,      // object . name
    Call,        // name ( operands )
    MethodCall,  // operands[0] . name ( the rest )
    AddressOf,

    // Only after checking. Local and Shared have their index, if any, as an operand.
    Local,
    Shared,
    ThreadIndex,
    ThreadName,  // `value` is the first thread, `extent` their number
    FunctionCall,
    BuiltinCall,
};

struct Expr {
    ExprKind kind = ExprKind::Constant;
    Span span;
    Name name;
    Operator operation = Operator::None;
    Word value = 0;
    std::vector<Expr> operands;
    int height = 1;

    // Set by the checker.
    Type type = Type::Int;
    VariableId variable{};
    std::uint32_t extent = 0;
    const Declaration* local = nullptr;
    const Function* function = nullptr;
    OpCode builtin = OpCode::End;
};

struct Declaration {
    Type type = Type::Int;
    Qualifiers qualifiers;
    Name name;
    bool is_array = false;
    std::optional<Expr> size;
    std::vector<Expr> initializers;
    bool braced = false;
    /// A `static` or `shared` local.
    bool is_shared = false;
    /// Set by the checker.
    std::uint32_t length = 1;
};

enum class StmtKind : std::uint8_t {
    Block,
    Declare,
    Evaluate,
    If,
    Loop,
    Break,
    Continue,
    Return,
    Critical,
    Reading,
    Atomic,
    Transaction,
};

struct Stmt {
    StmtKind kind = StmtKind::Block;
    /// What is marked while it runs: all of a simple statement, the head of a compound one.
    Span span;
    /// The closing brace of a block.
    Span close;
    /// The value, or the condition (which `for (;;)` lacks).
    std::optional<Expr> expr;
    /// A block's statements; the branches of an `if`; the body of anything else.
    std::vector<Stmt> children;
    std::vector<Declaration> declarations;
    std::string_view section;
    /// The third clause of a `for`; its first stands before the loop, in a block with it.
    std::optional<Expr> advance;
    bool tests_first = true;
};

struct Function {
    Type result = Type::Void;
    Name name;
    std::vector<Declaration> parameters;
    std::optional<Stmt> body;
    Span span;
    /// Set by the checker.
    std::optional<VariableId> monitor;
};

struct Thread {
    Name name;
    std::optional<Expr> count;
    std::optional<Expr> priority;
    bool is_handler = false;
    bool is_daemon = false;
    std::optional<Expr> host;
    std::optional<Expr> times;
    Stmt body;
    Span span;
    /// Set by the checker.
    std::size_t first = 0;
    std::size_t instances = 1;
};

struct Property {
    Expr condition;
    Span span;
};

/// What may stand both at file scope and in a monitor.
struct Members {
    std::vector<Declaration> declarations;
    std::vector<Function> functions;
    std::vector<Property> invariants;
    std::vector<Property> possibles;
};

struct Monitor {
    Name name;
    Discipline discipline = Discipline::Mesa;
    Members members;
};

struct File {
    Members members;
    std::vector<Monitor> monitors;
    std::vector<Thread> threads;
    std::optional<Stmt> final_block;
    Span final_span;
    std::vector<std::string_view> macro_names;
    /// Set by the checker: `main`, if no code calls it.
    const Function* set_up = nullptr;
};

}  // namespace interleave::lang::ast
