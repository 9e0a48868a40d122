#include "lang/lower/hoist.hpp"

#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

#include "lang/checked/constants.hpp"

namespace interleave::lang::lower {
namespace {

using checked::Expr;

class LoopStudy {
public:
    LoopStudy(const Program& program, std::optional<Word> thread_index)
        : program_(program), thread_index_(thread_index) {}

    std::vector<const Expr*> run(const checked::Loop& loop) {
        if (loop.test) scan(*loop.test);
        if (loop.advance) scan(*loop.advance);
        scan(*loop.body);
        if (!quiet_) return {};
        if (loop.test) collect(*loop.test, loop.tests_first);
        collect(*loop.body);
        return std::move(reads_);
    }

private:
    void scan(const checked::Stmt& statement) {
        if (!statement.node.is<checked::Block, checked::Declare, checked::Evaluate, checked::If,
                               checked::Loop, checked::Break, checked::Continue, checked::Return>())
            quiet_ = false;
        if (const auto* locals = statement.node.as<checked::Declare>()) {
            for (const checked::Declaration* local : locals->declarations) note_change(local);
        }
        for (const Expr* expr : expressions_of(statement)) scan(*expr);
        for (const checked::Stmt* child : children_of(statement)) scan(*child);
    }

    void scan(const Expr& expr) {
        if (is_call(expr) || statements_in(expr) != nullptr || expr.node.is<checked::Literal>() ||
            expr.type->qualifiers.is_atomic)
            quiet_ = false;
        if (const Expr* target = target_of(expr)) note_change(local_of(*target));
        for (const Expr* operand : operands_of(expr)) scan(*operand);
    }

    /// Null for what is not a local.
    void note_change(const checked::Declaration* local) {
        if (local == nullptr || local->is_addressed) quiet_ = false;
        changed_.insert(local);
    }

    [[nodiscard]] bool may_vary(const Expr& expr) const {
        return any_part(expr, [&](const Expr& part) {
            const checked::Declaration* local = local_of(part);
            return local != nullptr ? changed_.contains(local) || local->is_addressed
                                    : is_place(part);
        });
    }

    /// A read that might not happen is moved only if it cannot be out of range.
    [[nodiscard]] bool can_hoist(const checked::Shared& read, bool always_runs) const {
        const Variable& variable = program_.variable(read.variable);
        if (variable.qualifiers.is_volatile) return false;
        if (!read.index) return true;
        if (const auto index = constant_value(*read.index, thread_index_))
            return static_cast<std::uint64_t>(*index) < variable.length();
        return always_runs && !may_vary(*read.index);
    }

    void collect(const checked::Stmt& statement) {
        if (const auto* choice = statement.node.as<checked::If>()) collect(choice->test, false);
        if (const auto* loop = statement.node.as<checked::Loop>(); loop != nullptr && loop->test)
            collect(*loop->test, false);
        for (const checked::Stmt* child : children_of(statement)) collect(*child);
    }

    void collect(const Expr& expr, bool always_runs) {
        if (const auto* read = expr.node.as<checked::Shared>();
            read != nullptr && expr.type->is_scalar() && can_hoist(*read, always_runs))
            return reads_.push_back(&expr);
        for (const Expr* operand : operands_of(expr)) {
            collect(*operand, always_runs);
            if (expr.node.is<checked::Conditional>() || short_circuits(expr)) always_runs = false;
        }
    }

    const Program& program_;
    std::optional<Word> thread_index_;
    bool quiet_ = true;
    std::set<const checked::Declaration*> changed_;
    std::vector<const Expr*> reads_;
};

}  // namespace

std::vector<const Expr*> hoistable_reads(const checked::Loop& loop, const Program& program,
                                         std::optional<Word> thread_index) {
    return LoopStudy(program, thread_index).run(loop);
}

}  // namespace interleave::lang::lower
