#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/program.hpp"

/// What was written. Names point into the tokens' text, or into Texts.
namespace interleave::lang::ast {

struct Declaration;
struct Derivation;
struct Stmt;
struct TypeName;

/// Text that the parser and the checker make, which both their trees point into.
using Texts = std::deque<std::string>;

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
    AddressOf,
    Indirect,
    Cast,  // to `written`
    /// `({ ... })`
    Statements,
    /// Starts `block` on a new thread with the number that is its operand, and gives that thread.
    Task,
    /// The same, where the thread with the number 0 acts as its creator.
    TeamTask,
    /// `(struct point){1, 2}`
    Literal,
    Identifier,
    String,
    Index,        // array, index; as a designator, the index or the two ends of a range
    Member,       // object . name
    Call,         // name ( operands )
    MethodCall,   // operands[0] . name ( the rest )
    PointerCall,  // operands[0] ( the rest )
    SizeOf,       // of `written`, or of its operand
    AlignOf,
    OffsetOf,  // in `written`, of the designators that are its operands
    Generic,   // the operand that decides, then Casts of the choices; `default` has no type
    Braces,
    Designated,  // a Member or Index designator, then the value or another Designated
};

struct Expr {
    ExprKind kind = ExprKind::Constant;
    Span span;
    Name name;
    Operator operation = Operator::None;
    Word value = 0;
    /// Of a Constant; or of each letter of a String, whose name holds them as they lie in memory.
    Scalar scalar = Scalar::Int;
    /// A Constant that ends in `LL`.
    bool is_long_long = false;
    std::vector<Expr> operands;
    std::shared_ptr<TypeName> written;
    std::shared_ptr<Stmt> block;
    int height = 1;
    /// Made by the parser, and so allowed the library's private names.
    bool is_generated = false;
    /// The side of an assignment that `omp atomic` is about.
    bool is_atomic = false;
};

/// The part of a declaration before the names: `const struct node`.
struct Specifier {
    enum class Kind : std::uint8_t { Void, Number, Object, Named, Struct, Union, Enum, TypeOf };

    Kind kind = Kind::Number;
    Scalar scalar = Scalar::Int;
    std::string_view spelling;
    Type object = Type::Void;
    Qualifiers qualifiers;
    /// The typedef, the tag, or the word for the object.
    Name name;
    /// Members or enumerators.
    std::optional<std::vector<Declaration>> body;
    /// `struct node;`, which hides an outer one.
    bool stands_alone = false;
    /// A SizeOf, whose operand or type is the type.
    std::optional<Expr> example;
    Span span;
};

struct TypeName {
    /// Shared by all the names of one declaration.
    std::shared_ptr<Specifier> base;
    /// Applied to the base in this order.
    std::vector<Derivation> derivations;
};

struct Declaration {
    enum class Kind : std::uint8_t { Variable, Typedef, Tag, StaticAssert };
    enum class Storage : std::uint8_t { Automatic, Static, Extern, ThreadLocal };

    Kind kind = Kind::Variable;
    Storage storage = Storage::Automatic;
    TypeName written;
    Name name;
    std::optional<Expr> initializer;
    /// A parameter of the library that takes a place by name.
    bool is_place = false;
};

/// One `*`, `[n]` or `(parameters)`.
struct Derivation {
    enum class Kind : std::uint8_t { Pointer, Array, Function };

    Kind kind = Kind::Pointer;
    Span span;
    Qualifiers qualifiers{};
    std::optional<Expr> size{};
    std::vector<Declaration> parameters{};
    bool is_variadic = false;
    bool has_prototype = true;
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
    Switch,
    /// With no expression, `default`.
    Case,
    Label,
    Goto,
    Critical,
    Reading,
    Atomic,
    Transaction,
    /// `synchronized` and `lock`: the lock, and the body.
    Locked,
    /// The body, then what runs however the body is left.
    Finally,
};

struct Stmt {
    StmtKind kind = StmtKind::Block;
    /// What is marked while it runs: all of a simple statement, the head of a compound one.
    Span span;
    /// The closing brace of a block.
    Span close;
    /// All of the user's text that it is made from; kept for the body of a Task.
    Span extent;
    /// The value, or the condition (which `for (;;)` lacks).
    std::optional<Expr> expr;
    /// A block's statements; the branches of an `if`; the body of anything else.
    std::vector<Stmt> children;
    std::vector<Declaration> declarations;
    /// Of a section, a label, or the label to go to.
    std::string_view section;
    /// The third clause of a `for`; its first stands before the loop, in a block with it.
    std::optional<Expr> advance;
    bool tests_first = true;
    /// It follows `__extra`; see Op::is_extra.
    bool is_extra = false;
    /// The user wrote it as just `;`.
    bool is_lone_semicolon = false;
};

struct Function {
    Name name;
    /// Its last derivation has the parameters.
    TypeName written;
    std::optional<Stmt> body;
    Span span;
    /// Its further arguments are packed into a block, for `va_start`.
    bool packs_arguments = false;

    [[nodiscard]] const std::vector<Declaration>& parameters() const {
        return written.derivations.back().parameters;
    }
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
    /// Java's: only its synchronized methods enter it, and they may do so again.
    bool is_class = false;
    /// Of a class; an object made with `new` has another `name`.
    std::string_view class_name;
    Members members;
};

struct File {
    Members members;
    std::vector<Monitor> monitors;
    std::vector<Thread> threads;
    std::optional<Stmt> final_block;
    Span final_span;
    /// Calls at file scope.
    std::vector<Stmt> set_up;
    std::vector<std::string_view> macro_names;
    std::vector<Warning> warnings;
};

}  // namespace interleave::lang::ast
