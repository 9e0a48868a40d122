#include "lang/check/notes/assumptions.hpp"

#include <algorithm>
#include <optional>

#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;

/// What evaluating an expression does that another, beside it, could notice.
struct Footing {
    bool reads = false;
    bool acts = false;
};

bool acts_itself(const Expr& expr) {
    if (expr.kind == ExprKind::FunctionCall) {
        return !expr.function->in_library ||
               expr.function->name.text.starts_with("pthread_mutex") ||
               expr.function->name.text.starts_with("sem_");
    }
    if (expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix)
        return expr.operands[0].kind != ExprKind::Local;
    return expr.kind == ExprKind::PointerCall || expr.kind == ExprKind::AtomicCall ||
           expr.type->qualifiers.is_atomic;
}

bool is_sequenced(const Expr& expr) {
    return expr.kind == ExprKind::Comma || expr.kind == ExprKind::Conditional ||
           expr.operation == Operator::And || expr.operation == Operator::Or;
}

class Surveyor {
public:
    Surveyor(const ast::File& file, Program& program) : file_(file), program_(program) {}

    void read(const ast::Stmt& statement) {
        for (const ast::Declaration& local : statement.declarations) {
            for (const ast::Initial& initial : local.initials) read(initial.value);
        }
        if (statement.expr) read(*statement.expr);
        if (statement.advance) read(*statement.advance);
        for (const ast::Stmt& child : statement.children) read(child);
    }

    /// Where `main` first looks at its arguments.
    std::optional<Span> use_of_arguments;

private:
    /// `is_place` if only its address is wanted.
    Footing read(const Expr& expr, bool is_place = false) {
        if (expr.type == nullptr) return {};
        if (expr.block) read(*expr.block);
        if (expr.kind == ExprKind::Local && !use_of_arguments &&
            std::ranges::any_of(file_.main->parameters(),
                                [&](const ast::Declaration& each) { return &each == expr.local; }))
            use_of_arguments = expr.span;
        const bool starts_with_place =
            expr.kind == ExprKind::AddressOf || expr.kind == ExprKind::Place ||
            expr.kind == ExprKind::AtomicCall ||
            (expr.kind == ExprKind::Assign && expr.operation == Operator::None);
        Footing all;
        for (const Expr& operand : expr.operands) {
            const Footing own =
                read(operand, starts_with_place && &operand == expr.operands.data());
            if (!is_sequenced(expr) &&
                ((own.acts && (all.acts || all.reads)) || (own.reads && all.acts)))
                program_.assume(expr.span,
                                "operands and arguments are evaluated from left to right");
            all = {all.reads || own.reads, all.acts || own.acts};
        }
        if (is_place) return all;
        const bool is_memory = expr.kind == ExprKind::Shared || expr.kind == ExprKind::Indirect;
        return {all.reads || (is_memory && expr.type->is_scalar()), all.acts || acts_itself(expr)};
    }

    const ast::File& file_;
    Program& program_;
};

const Op* find_swap_of_pointers(const Program& program) {
    for (const Thread& thread : program.threads) {
        for (const Op& op : thread.code.ops) {
            if (op.code == OpCode::CompareAndSwap && size_of(op.scalar) == 8) return &op;
        }
    }
    return nullptr;
}

}  // namespace

void add_assumptions(const ast::File& file, const Environment& environment, Program& program) {
    Surveyor surveyor(file, program);
    for (const ast::Function& function : file.members.functions) {
        if (function.body) surveyor.read(*function.body);
    }
    if (surveyor.use_of_arguments && environment.arguments.empty())
        program.assume(*surveyor.use_of_arguments, "the program is given no arguments");
    if (const Op* swap = find_swap_of_pointers(program);
        swap != nullptr && program.uses(OpCode::Free) && !program.reuses_blocks)
        program.assume(swap->span, "no address is used again after `free`, which rules out ABA");
    std::ranges::stable_sort(program.assumptions, {},
                             [](const Assumption& each) { return each.span.begin; });
}

}  // namespace interleave::lang
