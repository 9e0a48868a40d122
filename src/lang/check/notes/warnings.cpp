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

using checked::Expr;
using checked::Stmt;

constexpr std::size_t kMostWarnings = 50;

bool has_effect(const Expr& expr) {
    return any_part(expr, [](const Expr& part) {
        return target_of(part) != nullptr || is_call(part) || statements_in(part) != nullptr ||
               part.type->is(DataType::Kind::Void);
    });
}

/// In doubt, no: a loop at the end is taken to leave by `return`.
bool may_run_off_end(const Stmt& statement) {
    if (statement.node.is<checked::Return, checked::Loop, checked::Switch, checked::Goto>())
        return false;
    if (const auto* evaluate = statement.node.as<checked::Evaluate>())
        return !lists("exit abort pthread_exit assert", evaluate->expr.name);
    if (const auto* guarded = statement.node.as<checked::Guarded>())
        return may_run_off_end(*guarded->body);
    if (const auto* choice = statement.node.as<checked::If>())
        return !choice->otherwise || may_run_off_end(*choice->then) ||
               may_run_off_end(*choice->otherwise);
    const std::vector<const Stmt*> inner = children_of(statement);
    return inner.empty() || may_run_off_end(*inner.back());
}

/// What becomes of an expression's value.
enum class Use : std::uint8_t { Dropped, Value, Test };

class Reader {
public:
    explicit Reader(const Program& program) : program_(program) {}

    std::vector<Warning> read(const checked::File& file) {
        warnings_ = file.warnings;
        warnings_.insert(warnings_.end(), program_.warnings.begin(), program_.warnings.end());
        for (const Stmt& statement : file.set_up) read(statement);
        read(file.members);
        for (const checked::Members& monitor : file.monitors) read(monitor);
        for (const checked::Thread& thread : file.threads) read(*thread.body);
        if (file.final_block) read(*file.final_block);
        for (const checked::Function* function : file.members.functions) {
            // Homework often has spare functions, and a header always has.
            if (function->body && !called_.contains(function) && function != file.main &&
                function->address == 0 && program_.dialect == Dialect::Level)
                warn(function->name_span,
                     fmt::format("nothing calls '{}', so it never runs", function->name));
        }
        for (const checked::Thread& thread : file.threads) check_laps(thread);
        return std::move(warnings_);
    }

private:
    void warn(Span span, std::string message) {
        if (warned_.insert(span.begin).second) warnings_.push_back({span, std::move(message)});
    }

    void read(const checked::Members& members) {
        for (const checked::Function* function : members.functions) {
            if (function->body) read(*function->body);
        }
        for (const checked::Property& property : members.invariants) read_test(property.condition);
        for (const checked::Property& property : members.possibles) read_test(property.condition);
    }

    void read(const Stmt& statement) {
        if (const auto* choice = statement.node.as<checked::If>()) {
            read_test(choice->test);
            if (choice->guards_nothing)
                warn(choice->then->span, "this ';' is all that the 'if' guards");
        } else if (const auto* loop = statement.node.as<checked::Loop>()) {
            if (loop->test) read_test(*loop->test);
            if (loop->advance) read(*loop->advance, Use::Dropped);
        } else {
            for (const Expr* expr : expressions_of(statement))
                read(*expr, statement.node.is<checked::Evaluate>() ? Use::Dropped : Use::Value);
        }
        for (const Stmt* child : children_of(statement)) read(*child);
    }

    /// The last of them is a value.
    void read_calls(const Stmt& block) {
        for (const Stmt& statement : contents_of(block)) {
            const auto* evaluate = statement.node.as<checked::Evaluate>();
            evaluate != nullptr ? read(evaluate->expr, Use::Value) : read(statement);
        }
    }

    /// As for C compilers, a second pair of brackets says that '=' is meant.
    void read_test(const Expr& test) {
        const auto* assign = test.node.as<checked::Assign>();
        const bool is_bracketed = assign != nullptr && test.span.begin < assign->target->span.begin;
        read(test, is_bracketed ? Use::Value : Use::Test);
    }

    void read(const Expr& expr, Use use) {
        if (use == Use::Test && expr.node.is<checked::Assign>())
            warn(expr.span, "this test assigns with '='; to compare, write '=='");
        if (use == Use::Dropped && !has_effect(expr))
            warn(expr.span, "this value is worked out and thrown away");
        if (const auto* call = expr.node.as<checked::FunctionCall>();
            call != nullptr && !call->function->in_library)
            read_call(*call->function, expr.span, use);
        if (const auto* task = expr.node.as<checked::Task>()) read(*task->body);
        if (expr.node.is<checked::Statements>()) return read_calls(*statements_in(expr));
        const std::vector<const Expr*> operands = operands_of(expr);
        if (is_builtin(expr, OpCode::Check)) return read_test(*operands[0]);
        const bool is_logical = short_circuits(expr) || operator_of(expr) == Operator::Not;
        for (const Expr* operand : operands) {
            const bool is_first = operand == operands.front();
            if (expr.node.is<checked::Comma>()) {
                read(*operand, is_first ? Use::Dropped : use);
            } else {
                read(*operand, is_logical || (is_first && expr.node.is<checked::Conditional>())
                                   ? Use::Test
                                   : Use::Value);
            }
        }
    }

    void read_call(const checked::Function& function, Span call, Use use) {
        const std::string_view name = function.name;
        called_.insert(&function);
        if (!function.body && use != Use::Dropped)
            warn(call, fmt::format("'{}' has no body, so its value is always 0", name));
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
            warn(function.name_span,
                 fmt::format("this function replaces the atomic instruction '{}', and a function "
                             "is not one step; remove it to get the instruction",
                             name));
        } else if (!function.body) {
            warn(function.name_span,
                 fmt::format("this makes '{}' a step that does nothing, in place of the built-in",
                             name));
        } else if (code == OpCode::EnterCritical || code == OpCode::Check ||
                   code == OpCode::Progress) {
            warn(function.name_span, fmt::format("this function replaces the built-in '{}', so its "
                                                 "calls mark nothing for the prover",
                                                 name));
        }
    }

    /// A lap that always does its work is progress. One that may give up only looks like it.
    void check_laps(const checked::Thread& thread) {
        const Routine& code = program_.threads[thread.first].code;
        const auto lap = std::ranges::find_if(
            code.ops, [](const Op& op) { return op.code == OpCode::Repeat && op.progress; });
        const bool may_give_up = std::ranges::any_of(code.ops, [&](const Op& op) {
            return has(op.code, Trait::Tries) ||
                   (op.code == OpCode::Branch && code.statement_of(op).is_if);
        });
        if (lap == code.ops.end() || !may_give_up || program_.threads[thread.first].is_daemon)
            return;
        warn(lap->span,
             fmt::format("{} has no section or progress(), so each lap of this loop counts as "
                         "progress, even one that gives up; that can hide livelock and starvation. "
                         "Put progress(); where the work is done",
                         thread.name));
    }

    const Program& program_;
    std::vector<Warning> warnings_;
    std::set<std::uint32_t> warned_;
    std::set<const checked::Function*> called_;
};

}  // namespace

std::vector<Warning> find_warnings(const checked::File& file, const Program& program) {
    std::vector<Warning> warnings = Reader(program).read(file);
    add_coverage_warnings(program, warnings);
    std::stable_sort(warnings.begin(), warnings.end(), [](const Warning& a, const Warning& b) {
        return a.span.begin < b.span.begin;
    });
    warnings.resize(std::min(warnings.size(), kMostWarnings));
    return warnings;
}

}  // namespace interleave::lang
