#include "lang/check/notes/assumptions.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

using checked::Expr;

/// What evaluating an expression does that another, beside it, could notice.
struct Footing {
    bool reads = false;
    bool acts = false;
};

bool acts_itself(const Expr& expr) {
    if (const auto* call = expr.node.as<checked::FunctionCall>()) {
        const checked::Function& function = *call->function;
        return !function.in_library || function.name.starts_with("pthread_mutex") ||
               function.name.starts_with("sem_");
    }
    if (const Expr* target = target_of(expr)) return local_of(*target) == nullptr;
    return expr.node.is<checked::PointerCall, checked::AtomicCall>() ||
           expr.type->qualifiers.is_atomic;
}

bool is_sequenced(const Expr& expr) {
    return expr.node.is<checked::Comma, checked::Conditional>() || short_circuits(expr);
}

class Surveyor {
public:
    Surveyor(const checked::File& file, Program& program) : file_(file), program_(program) {}

    void read(const checked::Stmt& statement) {
        for (const Expr* expr : expressions_of(statement)) read(*expr);
        for (const checked::Stmt* child : children_of(statement)) read(*child);
    }

    /// Where `main` first looks at its arguments.
    std::optional<Span> use_of_arguments;

private:
    /// `is_place` if only its address is wanted.
    Footing read(const Expr& expr, bool is_place = false) {
        if (const checked::Stmt* block = statements_in(expr)) read(*block);
        if (!use_of_arguments && std::ranges::contains(file_.main->parameters, local_of(expr)))
            use_of_arguments = expr.span;
        bool next_is_place =
            expr.node
                .is<checked::AddressOf, checked::ByName, checked::AtomicCall, checked::Assign>();
        Footing all;
        for (const Expr* operand : operands_of(expr)) {
            const Footing own = read(*operand, std::exchange(next_is_place, false));
            if (!is_sequenced(expr) &&
                ((own.acts && (all.acts || all.reads)) || (own.reads && all.acts)))
                program_.assume(expr.span,
                                "operands and arguments are evaluated from left to right");
            all = {all.reads || own.reads, all.acts || own.acts};
        }
        if (is_place) return all;
        const bool is_memory = expr.node.is<checked::Shared, checked::Indirect>();
        return {all.reads || (is_memory && expr.type->is_scalar()), all.acts || acts_itself(expr)};
    }

    const checked::File& file_;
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

bool is_plain_access(const Op& op) {
    return (op.code == OpCode::Load || op.code == OpCode::Store) && op.order == Order::Plain &&
           !op.in_library;
}

/// Whether plain memory can be used after the try has failed, and before any other object is.
bool relies_on_failure(const Routine& routine, const Op& attempt) {
    // By slot: what follows from the failure.
    using Known = std::map<Word, Word>;
    std::vector<std::pair<Pc, Known>> pending{{attempt.next, {}}};
    if (attempt.result.present()) pending.back().second[attempt.result.value] = 0;
    for (std::set<Pc> seen; !pending.empty();) {
        const Pc pc = pending.back().first;
        Known known = std::move(pending.back().second);
        pending.pop_back();
        const Op& op = routine.ops[pc];
        if (is_plain_access(op)) return true;
        if (uses_object(op.code) || op.code == OpCode::Join || !seen.insert(pc).second) continue;
        const auto read = [&known](const Operand& operand) -> std::optional<Word> {
            if (!operand.in_frame()) return operand.value;
            const auto found = known.find(operand.value);
            return found != known.end() ? std::optional(found->second) : std::nullopt;
        };
        const std::optional<Word> a = read(op.a);
        const std::optional<Word> b = read(op.b);
        const bool is_known = (op.code == OpCode::Compute || op.code == OpCode::Branch) && a && b;
        const Word value = is_known ? apply(op.operation, *a, *b, op.a.scalar).value_or(0) : 0;
        if (op.result.present()) known.erase(op.result.value);
        if (op.result.present() && is_known) known[op.result.value] = value;
        if (op.code == OpCode::Branch && value == 0) pending.emplace_back(op.alternative, known);
        if (op.code != OpCode::Branch || !is_known || value != 0)
            pending.emplace_back(op.next, known);
    }
    return false;
}

/// Whether a thread that does not itself store identities there reads what `store` writes.
bool has_early_reader(const Program& program, const Op& store) {
    const auto does = [&](const Thread& thread, OpCode code) {
        return std::ranges::any_of(thread.code.ops, [&](const Op& op) {
            return op.code == code && op.scalar == store.scalar &&
                   op.target.variable == store.target.variable &&
                   op.target.offset == store.target.offset;
        });
    };
    return std::ranges::any_of(std::span(program.threads).subspan(1), [&](const Thread& thread) {
        return does(thread, OpCode::Load) && !does(thread, OpCode::Store);
    });
}

/// Whether what a lap does can depend on other threads, other than by waiting for them.
bool may_give_up(const Routine& routine) {
    return std::ranges::any_of(routine.ops, [&](const Op& op) {
        return has(op.code, Trait::Tries) ||
               ((op.code == OpCode::Load || is_atomic_update(op.code)) && !op.in_library &&
                routine.statement_of(op).is_if);
    });
}

void add_assumptions_on_thread(const Routine& routine, Program& program) {
    const bool gives_up = may_give_up(routine);
    for (const Op& op : routine.ops) {
        if (op.code == OpCode::Repeat && op.progress && gives_up)
            program.assume(op.span,
                           "each lap of an endless loop is progress, even one that gives up");
        if ((op.code == OpCode::TryLock || op.code == OpCode::TryReadLock ||
             op.code == OpCode::TryWriteLock) &&
            relies_on_failure(routine, op))
            program.assume(op.span, "a try for a lock orders memory even when it fails");
        if (const Op& next = routine.ops[op.next]; op.code == OpCode::ReserveThread &&
                                                   next.code == OpCode::Store &&
                                                   has_early_reader(program, next))
            program.assume(
                op.span,
                "`pthread_create` stores the id before the thread starts, as glibc's does");
    }
}

}  // namespace

void add_assumptions(const checked::File& file, const Environment& environment, Program& program) {
    Surveyor surveyor(file, program);
    for (const checked::Function* function : file.members.functions) {
        if (function->body) surveyor.read(*function->body);
    }
    for (const Thread& thread : program.threads) add_assumptions_on_thread(thread.code, program);
    if (surveyor.use_of_arguments && environment.arguments.empty())
        program.assume(*surveyor.use_of_arguments, "the program is given no arguments");
    if (const Op* swap = find_swap_of_pointers(program);
        swap != nullptr && program.uses(OpCode::Free) && !program.reuses_blocks)
        program.assume(swap->span, "no address is used again after `free`, which rules out ABA");
    std::ranges::stable_sort(program.assumptions, {},
                             [](const Assumption& each) { return each.span.begin; });
}

}  // namespace interleave::lang
