#include "lang/check/notes/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "lang/check/notes/coverage_warnings.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;
using ast::Stmt;
using ast::StmtKind;

constexpr std::size_t kMostWarnings = 50;

bool has_effect(const Expr& expr) {
    return expr.kind == ExprKind::Assign || expr.kind == ExprKind::Postfix ||
           expr.kind >= ExprKind::FunctionCall || expr.kind == ExprKind::PointerCall ||
           expr.block || expr.type == nullptr || expr.type->is(DataType::Kind::Void) ||
           std::any_of(expr.operands.begin(), expr.operands.end(), has_effect);
}

/// In doubt, no: a loop at the end is taken to leave by `return`.
bool may_run_off_end(const Stmt& statement) {
    const std::vector<Stmt>& inner = statement.children;
    if (statement.kind == StmtKind::Return || statement.kind == StmtKind::Loop ||
        statement.kind == StmtKind::Switch || statement.kind == StmtKind::Goto)
        return false;
    if (statement.kind == StmtKind::Evaluate)
        return !lists("exit abort pthread_exit assert", statement.expr->name.text);
    if (statement.kind == StmtKind::Finally) return may_run_off_end(inner.front());
    if (statement.kind == StmtKind::If)
        return inner.size() == 1 || std::ranges::any_of(inner, may_run_off_end);
    return inner.empty() || may_run_off_end(inner.back());
}

/// What becomes of an expression's value.
enum class Use : std::uint8_t { Dropped, Value, Test };

class Reader {
public:
    explicit Reader(const Program& program) : program_(program) {}

    std::vector<Warning> read(const ast::File& file) {
        warnings_ = file.warnings;
        warnings_.insert(warnings_.end(), program_.warnings.begin(), program_.warnings.end());
        for (const Stmt& statement : file.set_up) read(statement);
        read(file.members);
        for (const ast::Monitor& monitor : file.monitors) read(monitor.members);
        for (const ast::Thread& thread : file.threads) read(thread.body);
        if (file.final_block) read(*file.final_block);
        for (const ast::Function& function : file.members.functions) {
            // Homework often has spare functions, and a header always has.
            if (function.body && !called_.contains(&function) && &function != file.main &&
                function.address == 0 && program_.dialect == Dialect::Level)
                warn(function.name.span,
                     fmt::format("nothing calls '{}', so it never runs", function.name.text));
        }
        for (const ast::Thread& thread : file.threads) check_laps(thread);
        return std::move(warnings_);
    }

private:
    void warn(Span span, std::string message) {
        if (warned_.insert(span.begin).second) warnings_.push_back({span, std::move(message)});
    }

    void read(const ast::Members& members) {
        for (const ast::Function& function : members.functions) {
            if (function.body) read(*function.body);
        }
        for (const ast::Property& property : members.invariants) read_test(property.condition);
        for (const ast::Property& property : members.possibles) read_test(property.condition);
    }

    void read(const Stmt& statement) {
        for (const ast::Declaration& local : statement.declarations) {
            for (const ast::Initial& initial : local.initials) read(initial.value, Use::Value);
        }
        if (statement.expr &&
            (statement.kind == StmtKind::If || statement.kind == StmtKind::Loop)) {
            read_test(*statement.expr);
        } else if (statement.expr) {
            read(*statement.expr, statement.kind == StmtKind::Evaluate ? Use::Dropped : Use::Value);
        }
        if (statement.advance) read(*statement.advance, Use::Dropped);
        if (statement.kind == StmtKind::If && statement.children.size() == 1 &&
            text_of(statement.children[0].span) == ";")
            warn(statement.children[0].span, "this ';' is all that the 'if' guards");
        for (const Stmt& child : statement.children) read(child);
    }

    /// The last of them is a value.
    void read_calls(const Stmt& block) {
        for (const Stmt& statement : block.children)
            statement.kind == StmtKind::Evaluate ? read(*statement.expr, Use::Value)
                                                 : read(statement);
    }

    /// As for C compilers, a second pair of brackets says that '=' is meant.
    void read_test(const Expr& test) {
        const bool is_bracketed =
            test.kind == ExprKind::Assign && test.span.begin < test.operands[0].span.begin;
        read(test, is_bracketed ? Use::Value : Use::Test);
    }

    void read(const Expr& expr, Use use) {
        if (use == Use::Test && expr.kind == ExprKind::Assign && expr.operation == Operator::None)
            warn(expr.span, "this test assigns with '='; to compare, write '=='");
        if (use == Use::Dropped && !has_effect(expr))
            warn(expr.span, "this value is worked out and thrown away");
        if (expr.kind == ExprKind::FunctionCall && !expr.function->in_library) read_call(expr, use);
        if (expr.kind == ExprKind::Task) read(*expr.block);
        if (expr.kind == ExprKind::Statements) return read_calls(*expr.block);
        if (expr.kind == ExprKind::BuiltinCall && expr.builtin == OpCode::Check)
            return read_test(expr.operands[0]);
        const bool is_logical = expr.operation == Operator::And || expr.operation == Operator::Or ||
                                expr.operation == Operator::Not;
        for (const Expr& operand : expr.operands) {
            const bool is_first = &operand == expr.operands.data();
            if (expr.kind == ExprKind::Comma) {
                read(operand, is_first ? Use::Dropped : use);
            } else {
                read(operand, is_logical || (is_first && expr.kind == ExprKind::Conditional)
                                  ? Use::Test
                                  : Use::Value);
            }
        }
    }

    void read_call(const Expr& call, Use use) {
        const ast::Function& function = *call.function;
        const std::string_view name = function.name.text;
        called_.insert(&function);
        if (!function.body && use != Use::Dropped)
            warn(call.span, fmt::format("'{}' has no body, so its value is always 0", name));
        if (function.body && use != Use::Dropped && may_run_off_end(*function.body))
            warn(
                function.body->close,
                fmt::format("'{}' can end here without a 'return', and then {}", name,
                            program_.dialect == Dialect::C ? "it has no value" : "its value is 0"));
        if (program_.dialect == Dialect::C) return;
        std::vector<const Operation*> hidden = builtins_named_loosely(name);
        // Of the other spellings, only these are unmistakable.
        if (!hidden.empty() && hidden.front()->code != OpCode::EnterCritical &&
            !is_atomic_update(hidden.front()->code) && name != verb_of(hidden.front()->code))
            hidden.clear();
        // An operation on an object is told from a function by its argument, and so is not hidden.
        if (hidden.empty() || uses_object(hidden.front()->code) || function.monitor) return;
        const OpCode code = hidden.front()->code;
        if (is_atomic_update(code)) {
            warn(function.name.span,
                 fmt::format("this function replaces the atomic instruction '{}', and a function "
                             "is not one step; remove it to get the instruction",
                             name));
        } else if (!function.body) {
            warn(function.name.span,
                 fmt::format("this makes '{}' a step that does nothing, in place of the built-in",
                             name));
        } else if (code == OpCode::EnterCritical || code == OpCode::Check ||
                   code == OpCode::Progress) {
            warn(function.name.span, fmt::format("this function replaces the built-in '{}', so its "
                                                 "calls mark nothing for the prover",
                                                 name));
        }
    }

    /// A lap that always does its work is progress. One that may give up only looks like it.
    void check_laps(const ast::Thread& thread) {
        const std::vector<Op>& ops = program_.threads[thread.first].code.ops;
        const auto lap = std::find_if(ops.begin(), ops.end(), [](const Op& op) {
            return op.code == OpCode::Repeat && op.progress;
        });
        const bool may_give_up = std::any_of(ops.begin(), ops.end(), [&](const Op& op) {
            return has(op.code, Trait::Tries) ||
                   (op.code == OpCode::Branch &&
                    program_.threads[thread.first].code.statement_of(op).is_if);
        });
        if (lap == ops.end() || !may_give_up || thread.is_daemon) return;
        warn(lap->span,
             fmt::format("{} has no section or progress(), so each lap of this loop counts as "
                         "progress, even one that gives up; that can hide livelock and starvation. "
                         "Put progress(); where the work is done",
                         thread.name.text));
    }

    [[nodiscard]] std::string_view text_of(Span span) const { return program_.source.text(span); }

    const Program& program_;
    std::vector<Warning> warnings_;
    std::set<std::uint32_t> warned_;
    std::set<const ast::Function*> called_;
};

}  // namespace

std::vector<Warning> find_warnings(const ast::File& file, const Program& program) {
    std::vector<Warning> warnings = Reader(program).read(file);
    add_coverage_warnings(program, warnings);
    std::stable_sort(warnings.begin(), warnings.end(), [](const Warning& a, const Warning& b) {
        return a.span.begin < b.span.begin;
    });
    warnings.resize(std::min(warnings.size(), kMostWarnings));
    return warnings;
}

}  // namespace interleave::lang
