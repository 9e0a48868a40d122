#include "lang/lower/hoist.hpp"

#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

#include "lang/check/constants.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;

class LoopStudy {
public:
    LoopStudy(const Program& program, std::optional<Word> thread_index)
        : program_(program), thread_index_(thread_index) {}

    std::vector<const Expr*> run(const ast::Stmt& loop) {
        scan(loop);
        if (quiet_) collect(loop, true);
        return std::move(reads_);
    }

private:
    void scan(const ast::Stmt& statement) {
        if (statement.kind >= ast::StmtKind::Switch) quiet_ = false;
        for (const ast::Declaration& local : statement.declarations) {
            changed_.insert(&local);
            if (local.is_addressed) quiet_ = false;
            for (const ast::Initial& initial : local.initials) scan(initial.value);
        }
        if (statement.expr) scan(*statement.expr);
        if (statement.advance) scan(*statement.advance);
        for (const ast::Stmt& child : statement.children) scan(child);
    }

    void scan(const Expr& expr) {
        if (expr.kind >= ExprKind::FunctionCall || expr.kind == ExprKind::PointerCall ||
            expr.block || expr.kind == ExprKind::Literal ||
            (expr.type != nullptr && expr.type->qualifiers.is_atomic))
            quiet_ = false;
        if (expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix) {
            const Expr& target = expr.operands.front();
            if (target.kind != ExprKind::Local || target.local->is_addressed) quiet_ = false;
            changed_.insert(target.local);
        }
        for (const Expr& operand : expr.operands) scan(operand);
    }

    [[nodiscard]] bool is_invariant(const Expr& expr) const {
        if (expr.kind == ExprKind::Shared || expr.kind == ExprKind::Indirect) return false;
        if (expr.kind == ExprKind::Local &&
            (changed_.contains(expr.local) || expr.local->is_addressed))
            return false;
        for (const Expr& operand : expr.operands) {
            if (!is_invariant(operand)) return false;
        }
        return true;
    }

    /// A read that might not happen is moved only if it cannot be out of range.
    [[nodiscard]] bool can_hoist(const Expr& read, bool always_runs) const {
        const Variable& variable = program_.variable(read.variable);
        if (variable.qualifiers.is_volatile || !read.type->is_scalar()) return false;
        if (read.operands.empty()) return true;
        if (const auto index = constant_value(read.operands.front(), thread_index_)) {
            return static_cast<std::uint64_t>(*index) < variable.length();
        }
        return always_runs && is_invariant(read.operands.front());
    }

    void collect(const ast::Stmt& statement, bool is_the_loop) {
        const bool tests =
            statement.kind == ast::StmtKind::If || statement.kind == ast::StmtKind::Loop;
        if (tests && statement.expr) collect(*statement.expr, is_the_loop && statement.tests_first);
        for (const ast::Stmt& child : statement.children) collect(child, false);
    }

    void collect(const Expr& expr, bool always_runs) {
        if (expr.kind == ExprKind::Shared && can_hoist(expr, always_runs)) {
            return reads_.push_back(&expr);
        }
        const bool short_circuits = expr.kind == ExprKind::Conditional ||
                                    expr.operation == Operator::And ||
                                    expr.operation == Operator::Or;
        for (const Expr& operand : expr.operands) {
            collect(operand, always_runs);
            always_runs = always_runs && !short_circuits;
        }
    }

    const Program& program_;
    std::optional<Word> thread_index_;
    bool quiet_ = true;
    std::set<const ast::Declaration*> changed_;
    std::vector<const Expr*> reads_;
};

}  // namespace

std::vector<const Expr*> hoistable_reads(const ast::Stmt& loop, const Program& program,
                                         std::optional<Word> thread_index) {
    return LoopStudy(program, thread_index).run(loop);
}

}  // namespace interleave::lang
