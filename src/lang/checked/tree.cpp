#include "lang/checked/tree.hpp"

#include <type_traits>
#include <utility>
#include <variant>

namespace interleave::lang::checked {
namespace {

/// Gathers pointers to nodes, from boxes that may be empty and from lists.
template <typename Node>
struct Gathered {
    template <typename... Parts>
    void add(Parts&... parts) {
        (add_one(parts), ...);
    }

    template <typename Part>
    void add_one(Part& part) {
        if constexpr (std::is_convertible_v<Part*, Node*>) {
            nodes.push_back(&part);
        } else if constexpr (requires { part.begin(); }) {
            for (Node& each : part) nodes.push_back(&each);
        } else if (part) {
            nodes.push_back(&*part);
        }
    }

    std::vector<Node*> nodes;
};

template <typename Kind, typename... Wanted>
constexpr bool kIsAmong = (std::is_same_v<std::remove_const_t<Kind>, Wanted> || ...);

/// `Node` is Expr, const or not.
template <typename Node>
std::vector<Node*> gather_operands(Node& expr) {
    Gathered<Node> all;
    const auto gather = [&]<typename Kind>(Kind& node) {
        if constexpr (kIsAmong<Kind, Local, Shared, ThreadName>) {
            all.add(node.index);
        } else if constexpr (kIsAmong<Kind, Indirect>) {
            all.add(node.pointer);
        } else if constexpr (kIsAmong<Kind, AddressOf, ByName>) {
            all.add(node.place);
        } else if constexpr (kIsAmong<Kind, Element>) {
            all.add(node.start, node.index, node.size);
        } else if constexpr (kIsAmong<Kind, Cast, Unary>) {
            all.add(node.operand);
        } else if constexpr (kIsAmong<Kind, Binary>) {
            all.add(node.left, node.right);
        } else if constexpr (kIsAmong<Kind, Conditional>) {
            all.add(node.test, node.then, node.otherwise);
        } else if constexpr (kIsAmong<Kind, Comma>) {
            all.add(node.effect, node.value);
        } else if constexpr (kIsAmong<Kind, Ordering>) {
            all.add(node.values);
        } else if constexpr (kIsAmong<Kind, Assign>) {
            all.add(node.target, node.value);
        } else if constexpr (kIsAmong<Kind, Update>) {
            all.add(node.target, node.value, node.stride);
        } else if constexpr (kIsAmong<Kind, Task>) {
            all.add(node.argument);
        } else if constexpr (kIsAmong<Kind, PointerCall>) {
            all.add(node.pointer, node.arguments);
        } else if constexpr (kIsAmong<Kind, FunctionCall, BuiltinCall, AtomicCall>) {
            all.add(node.arguments);
        } else {
            static_assert(kIsAmong<Kind, Constant, ThreadIndex, SizeOf, OwnBlock, Literal,
                                   Statements, IsAsked, Rest, Note>);
        }
    };
    std::visit(gather, expr.node);
    return std::move(all.nodes);
}

}  // namespace

Operator operator_of(const Expr& expr) {
    if (const auto* unary = expr.node.as<Unary>()) return unary->operation;
    if (const auto* binary = expr.node.as<Binary>()) return binary->operation;
    const auto* ordering = expr.node.as<Ordering>();
    return ordering != nullptr ? ordering->operation : Operator::None;
}

bool short_circuits(const Expr& expr) {
    const Operator operation = operator_of(expr);
    return operation == Operator::And || operation == Operator::Or;
}

const Expr* target_of(const Expr& expr) {
    if (const auto* assign = expr.node.as<Assign>()) return &*assign->target;
    const auto* update = expr.node.as<Update>();
    return update != nullptr ? &*update->target : nullptr;
}

const Stmt* statements_in(const Expr& expr) {
    if (const auto* task = expr.node.as<Task>()) return &*task->body;
    const auto* statements = expr.node.as<Statements>();
    return statements != nullptr ? &*statements->block : nullptr;
}

std::vector<Expr*> operands_of(Expr& expr) {
    return gather_operands(expr);
}

std::vector<const Expr*> operands_of(const Expr& expr) {
    return gather_operands(expr);
}

std::vector<const Stmt*> children_of(const Stmt& statement) {
    Gathered<const Stmt> all;
    std::visit(Cases{[&](const Block& block) { all.add(block.statements); },
                     [&](const If& choice) { all.add(choice.then, choice.otherwise); },
                     [&](const Guarded& guarded) {
                         all.add(guarded.body);
                         if (const auto* last = guarded.guard.as<Finally>()) all.add(last->cleanup);
                     },
                     [&](const auto& other) {
                         if constexpr (requires { other.body; }) all.add(other.body);
                     }},
               statement.node);
    return std::move(all.nodes);
}

std::vector<const Expr*> expressions_of(const Stmt& statement) {
    Gathered<const Expr> all;
    std::visit(Cases{[&](const Declare& declare) {
                         for (const Declaration* declared : declare.declarations) {
                             for (const Initial& each : declared->initials) all.add(each.value);
                         }
                     },
                     [&](const Evaluate& evaluate) { all.add(evaluate.expr); },
                     [&](const If& choice) { all.add(choice.test); },
                     [&](const Loop& loop) { all.add(loop.test, loop.advance); },
                     [&](const Switch& choice) { all.add(choice.value); },
                     [&](const Return& leave) { all.add(leave.value); },
                     [&](const Guarded& guarded) {
                         if (const auto* held = guarded.guard.as<Lock>()) all.add(held->lock);
                     },
                     [](const auto&) {}},
               statement.node);
    return std::move(all.nodes);
}

}  // namespace interleave::lang::checked
