#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/program.hpp"

/// The syntax tree. Names point into the tokens' text. The checker resolves it in place.
namespace interleave::lang::ast {

struct Declaration;
struct Derivation;
struct Function;
struct Stmt;
struct TypeName;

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
    /// Of a place; after checking, only of one whose address is not a constant.
    AddressOf,
    /// What its operand points to, `value` bytes on.
    Indirect,
    /// To `written`; after checking, to `type`.
    Cast,
    /// `({ ... })`
    Statements,
    /// Starts `block` on a new thread, and gives that. Its operand goes to `local`. `extent` is the
    /// Variant of its Spawn.
    Task,
    /// `(struct point){1, 2}`; after checking, it sets up `local` and stands for it.
    Literal,

    // Only before checking.
    Identifier,
    String,
    Index,        // array, index; as a designator, the index or the two ends of a range
    Member,       // object . name
    Call,         // name ( operands )
    MethodCall,   // operands[0] . name ( the rest )
    PointerCall,  // operands[0] ( the rest ); this one stays after checking
    SizeOf,       // of `written`, or of its operand; stays for a variable-length array
    AlignOf,
    OffsetOf,  // in `written`, of the designators that are its operands
    Generic,   // the operand that decides, then Casts of the choices; `default` has no type
    Braces,
    Designated,  // a Member or Index designator, then the value or another Designated

    // Only after checking. Local and Shared have their index, if any, as an operand.
    Local,
    Shared,
    /// A pointer, an index, and the size of an element. `extent`, if not 0, bounds the index.
    Element,
    /// The address of this thread's copy of the thread-local block at site `extent`.
    OwnBlock,
    /// An argument that the library takes by name, so that passing it takes no address.
    Place,
    ThreadIndex,
    /// Whether the caller looks at the result of the library function that it is in.
    IsAsked,
    ThreadName,  // `value` is the first thread, `extent` their number
    FunctionCall,
    BuiltinCall,
    /// An operation of <stdatomic.h> on the Place that is its first operand.
    AtomicCall,
    /// All the further arguments of the library function that it is in.
    Rest,
};

/// What an AtomicCall gives.
enum class Gives : std::uint8_t { Old, New, Success, SuccessOrUpdatesExpected };

struct Expr {
    ExprKind kind = ExprKind::Constant;
    Span span;
    Name name;
    Operator operation = Operator::None;
    Word value = 0;
    /// Of a Constant, as it was written.
    Scalar scalar = Scalar::Int;
    /// Of a String, whose name holds the bytes of these as they lie in memory.
    Scalar letter = Scalar::Char;
    std::vector<Expr> operands;
    std::shared_ptr<TypeName> written;
    std::shared_ptr<Stmt> block;
    int height = 1;
    /// Made by the parser, and so allowed the library's private names.
    bool is_generated = false;
    /// A call whose ops are all extra; see Op::is_extra.
    bool is_extra = false;
    Order order = Order::Plain;

    // Set by the checker.
    const DataType* type = nullptr;
    VariableId variable{};
    std::uint32_t extent = 0;
    /// For a call, the temporary that takes a struct that it returns.
    Declaration* local = nullptr;
    const Function* function = nullptr;
    OpCode builtin = OpCode::End;
    Gives gives = Gives::Old;
    /// The name of the array that this pointer stands for.
    std::string_view decayed;
    /// Of a SizeOf that stays.
    const DataType* measured = nullptr;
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
    /// Set by the checker.
    const DataType* resolved = nullptr;
};

struct TypeName {
    /// Shared by all the names of one declaration.
    std::shared_ptr<Specifier> base;
    /// Applied to the base in this order.
    std::vector<Derivation> derivations;
};

/// One number, pointer, object or whole struct of an initialiser.
struct Initial {
    std::uint32_t offset = 0;
    const DataType* type = nullptr;
    Expr value;
};

struct VariableLength {
    LengthId id{};
    Expr value;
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

    // Set by the checker.
    const DataType* type = nullptr;
    std::vector<Initial> initials;
    /// The type of its block, if values for a flexible array member make that larger.
    const DataType* stretched = nullptr;
    /// Its one initial value is that of every element.
    bool fills = false;
    std::vector<VariableLength> lengths;
    /// False for constants, types and statics, which take no step.
    bool is_local = false;
    /// It lives in a block, and not in the frame.
    bool is_addressed = false;
    /// Its address is used for more than reaching its own parts.
    bool escapes = false;
    bool is_assigned = false;
    /// Its block is made as the statement that owns it begins, and not where it is declared.
    bool is_made_early = false;
    /// Of a temporary that takes a struct from a call: the name of what is called.
    std::string_view result_of;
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

    // Set by the checker.
    /// Locals that, if they are addressed, get their blocks as this begins. For the body of a
    /// Task, `captured` are the outer locals that it uses.
    std::vector<const Declaration*> owned;
    std::vector<const Declaration*> captured;
    /// The cases of a switch, or the one label of a goto.
    std::vector<const Stmt*> targets;
    /// Of a label: the innermost section or the like that it is in.
    const Stmt* guard = nullptr;
};

struct Function {
    Name name;
    /// Its last derivation has the parameters.
    TypeName written;
    std::optional<Stmt> body;
    Span span;
    bool in_library = false;
    /// Its further arguments are packed into a block, for `va_start`.
    bool packs_arguments = false;

    // Set by the checker.
    const DataType* type = nullptr;
    std::optional<VariableId> monitor;
    /// Its pointer, if its address is taken.
    Word address = 0;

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
    /// What runs alone before the threads: calls at file scope, and then, added by the checker,
    /// monitors' set-up code and a `main` that no code calls.
    std::vector<Stmt> set_up;
    std::vector<std::string_view> macro_names;
    std::vector<Warning> warnings;
    /// Text that the parser made, which names point into.
    std::deque<std::string> texts;

    // Set by the checker.
    /// `main`, if it is the first thread.
    const Function* main = nullptr;
    /// What `main` is called with.
    std::vector<Expr> main_arguments;
    /// Those whose addresses are taken.
    std::vector<const Function*> addressed_functions;
    /// The parts of the library that the program uses.
    std::deque<Members> library;
    std::deque<Declaration> temporaries;
};

}  // namespace interleave::lang::ast
