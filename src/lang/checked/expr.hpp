#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/program/program.hpp"

/// What the checker makes of the syntax tree, and all that is lowered. Every name is resolved,
/// every expression has a type, and every conversion is written out.
namespace interleave::lang::checked {

struct Declaration;
struct Expr;
struct Function;
struct Stmt;

/// Holds a node's child. It is empty only where a field says that it may be.
template <typename T>
class Box {
public:
    Box() noexcept = default;
    // NOLINTNEXTLINE(google-explicit-constructor): it stands for its value.
    Box(T&& value) : held_(std::make_shared<T>(std::move(value))) {}
    Box(Box&&) noexcept = default;
    Box& operator=(Box&&) noexcept = default;
    ~Box() = default;

    explicit operator bool() const { return held_ != nullptr; }
    T& operator*() { return *held_; }
    T* operator->() { return held_.get(); }
    const T& operator*() const { return *held_; }
    const T* operator->() const { return held_.get(); }

private:
    /// Never shared, but unlike a unique_ptr it can be destroyed where T is incomplete.
    std::shared_ptr<T> held_;
};

/// A node of any of these kinds.
template <typename... Kinds>
struct OneOf : std::variant<Kinds...> {
    using std::variant<Kinds...>::variant;

    template <typename... Wanted>
    [[nodiscard]] bool is() const {
        return (std::holds_alternative<Wanted>(*this) || ...);
    }
    /// Null if it is of another kind.
    template <typename Kind>
    [[nodiscard]] const Kind* as() const {
        return std::get_if<Kind>(this);
    }
    template <typename Kind>
    [[nodiscard]] Kind* as() {
        return std::get_if<Kind>(this);
    }
};

/// One visitor from a lambda for each kind.
template <typename... Lambdas>
struct Cases : Lambdas... {
    using Lambdas::operator()...;
};

struct Constant {
    Word value = 0;
    /// The `const` variable that it is the value of, if any.
    const Declaration* declaration = nullptr;
    bool is_function = false;
};
/// `id`
struct ThreadIndex {};
/// The size of a variable-length array.
struct SizeOf {
    const DataType* measured;
};

// The three kinds of place. Only an element of an array has an `index`. The `order` is what `omp
// atomic` asks for, beyond what the type does.
struct Local {
    Declaration* declaration;
    Box<Expr> index{};
    Order order = Order::Plain;
};
struct Shared {
    VariableId variable;
    Box<Expr> index{};
    Order order = Order::Plain;
};
/// What lies `offset` bytes past a pointer, or into a struct.
struct Indirect {
    Box<Expr> pointer;
    Word offset = 0;
    Order order = Order::Plain;
};

/// Of a place whose address is not a constant.
struct AddressOf {
    Box<Expr> place;
};
/// The address that is `index` times `size` bytes past a pointer, or into an array.
struct Element {
    Box<Expr> start;
    Box<Expr> index;
    Box<Expr> size;
    /// Of the index, unless it is 0.
    std::uint32_t bound = 0;
};
/// The address of this thread's copy of a thread-local block.
struct OwnBlock {
    SiteId site;
};
/// Gives a temporary its starting values, and is its address.
struct Literal {
    const Declaration* temporary;
};

struct Cast {
    Box<Expr> operand;
};
struct Unary {
    Operator operation;
    Box<Expr> operand;
};
struct Binary {
    Operator operation;
    Box<Expr> left;
    Box<Expr> right;
};
struct Conditional {
    Box<Expr> test;
    Box<Expr> then;
    Box<Expr> otherwise;
};
struct Comma {
    Box<Expr> effect;
    Box<Expr> value;
};
/// `(a, b) < (c, d)`
struct Ordering {
    Operator operation;
    /// The left side's, then the right's.
    std::vector<Expr> values;
};
struct Assign {
    Box<Expr> target;
    Box<Expr> value;
};
/// `+=`, `++` and their kin.
struct Update {
    Operator operation;
    Box<Expr> target;
    Box<Expr> value;
    bool gives_old = false;
    /// What a number is worked out in.
    Scalar scalar = Scalar::Int;
    /// The size of what a pointer points to; empty for a number.
    Box<Expr> stride{};
};

/// `({ ... })`
struct Statements {
    Box<Stmt> block;
};
/// Starts `body` on a new thread, and gives that.
struct Task {
    Box<Expr> argument;
    const Declaration* parameter;
    Box<Stmt> body;
    /// The outer locals that it uses.
    std::vector<const Declaration*> captured;
    /// All of the user's text that the body is made from.
    Span extent;
    /// What stands for it as a pointer to a function.
    Word pointer;
    Variant variant;
};

// In both of these, `result` is the temporary that takes a struct, if one is returned.
struct FunctionCall {
    const Function* function;
    std::vector<Expr> arguments;
    Declaration* result = nullptr;
    /// All its ops are; see Op::is_extra.
    bool is_extra = false;
};
struct PointerCall {
    Box<Expr> pointer;
    std::vector<Expr> arguments;
    Declaration* result = nullptr;
};
struct BuiltinCall {
    OpCode code;
    std::vector<Expr> arguments;
    /// As in Op.
    std::uint32_t extent = 0;
};
/// An operation of <stdatomic.h>. Its first argument, and any expected value, is a place.
struct AtomicCall {
    enum class Gives : std::uint8_t { Old, New, Success, SuccessOrUpdatesExpected };

    OpCode code;
    Operator operation;
    Order order;
    Gives gives;
    std::vector<Expr> arguments;
};
/// An argument that the library takes by name, so that passing it takes no address.
struct ByName {
    Box<Expr> place;
};
/// An argument that names a thread, or an array of them.
struct ThreadName {
    std::size_t first;
    std::size_t count;
    /// Empty unless it chooses from an array.
    Box<Expr> index{};
};

// Only in the library.
/// Whether the caller looks at the result of the function that it is in.
struct IsAsked {};
/// All the further arguments of the function that it is in.
struct Rest {};
/// A warning or an assumption, for a program that has this code.
struct Note {
    /// Where its text is in Program::refusals.
    std::uint32_t number;
    bool is_assumption;
};

struct Expr {
    OneOf<Constant, ThreadIndex, SizeOf, Local, Shared, Indirect, AddressOf, Element, OwnBlock,
          Literal, Cast, Unary, Binary, Conditional, Comma, Ordering, Assign, Update, Statements,
          Task, FunctionCall, PointerCall, BuiltinCall, AtomicCall, ByName, ThreadName, IsAsked,
          Rest, Note>
        node;
    Span span;
    const DataType* type;
    /// The word that it was written as, or the name of what it calls; it may be empty.
    std::string_view name{};
    /// It is the pointer that the array `name` stands for.
    bool is_decayed = false;
};

[[nodiscard]] inline bool is_place(const Expr& expr) {
    return expr.node.is<Local, Shared, Indirect>();
}
[[nodiscard]] inline bool is_call(const Expr& expr) {
    return expr.node.is<FunctionCall, PointerCall, BuiltinCall, AtomicCall, Note>();
}
[[nodiscard]] inline bool is_builtin(const Expr& expr, OpCode code) {
    const auto* call = expr.node.as<BuiltinCall>();
    return call != nullptr && call->code == code;
}
/// The local that it is, or is an element of; else null.
[[nodiscard]] inline Declaration* local_of(const Expr& expr) {
    const auto* local = expr.node.as<Local>();
    return local != nullptr ? local->declaration : nullptr;
}

/// Of a Unary, a Binary or an Ordering; else None.
[[nodiscard]] Operator operator_of(const Expr& expr);
/// `&&` or `||`.
[[nodiscard]] bool short_circuits(const Expr& expr);
/// What an Assign or an Update changes; else null.
[[nodiscard]] const Expr* target_of(const Expr& expr);
/// The statements in a Statements or a Task; else null.
[[nodiscard]] const Stmt* statements_in(const Expr& expr);
/// In the order in which they are evaluated.
[[nodiscard]] std::vector<Expr*> operands_of(Expr& expr);
[[nodiscard]] std::vector<const Expr*> operands_of(const Expr& expr);

/// Whether `holds` is true of the expression or of an operand at any depth.
template <typename Predicate>
[[nodiscard]] bool any_part(const Expr& expr, const Predicate& holds) {
    return holds(expr) || std::ranges::any_of(operands_of(expr), [&](const Expr* operand) {
               return any_part(*operand, holds);
           });
}

}  // namespace interleave::lang::checked
