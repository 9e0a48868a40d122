#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using ast::Stmt;
using ast::StmtKind;

namespace {

bool can_be_jumped_into(const Stmt& statement, bool counts_cases = true) {
    if (statement.kind == StmtKind::Label) return true;
    if (statement.kind == StmtKind::Case) return counts_cases;
    return std::ranges::any_of(statement.children, [&](const Stmt& child) {
        return can_be_jumped_into(child, counts_cases && statement.kind != StmtKind::Switch);
    });
}

[[noreturn]] void fail_jump_in(Span span) {
    throw SourceError(span, "this jumps into a block that must be entered at its start",
                      "move the label out of the section, lock or the like that it is in");
}

}  // namespace

void Checker::check_function(ast::Function& function) {
    if (!function.body) return;
    Scope parameters;
    at_.scopes.push_back(&parameters);
    for (ast::Declaration& parameter : function.written.derivations.back().parameters) {
        require_complete(*parameter.type, parameter.name.span);
        if (!parameter.name.text.empty()) declare(parameter.name, &parameter);
    }
    check_body(*function.body, &function);
    at_.scopes.pop_back();
}

void Checker::check_body(Stmt& whole, ast::Function* function) {
    Body body{&whole, function, can_be_jumped_into(whole) ? nullptr : &whole};
    Body* const outer = std::exchange(at_.body, &body);
    if (function != nullptr) {
        for (Stmt& statement : whole.children) check_statement(statement);
    } else {
        check_scoped(whole);
    }
    resolve_jumps(body);
    for (const ast::Declaration* local : body.local_objects) {
        if (local->escapes) continue;
        throw SourceError(local->name.span,
                          fmt::format("a local {} would be private to one thread",
                                      name_of(local->type->element().primitive)),
                          "declare it at file scope");
    }
    at_.body = outer;
}

void Checker::resolve_jumps(Body& body) {
    for (auto& [jump, guards] : body.jumps) {
        const auto label = body.labels.find(jump->section);
        if (label == body.labels.end()) {
            std::vector<std::string_view> known;
            for (const auto& entry : body.labels) known.push_back(entry.first);
            throw SourceError(jump->span, fmt::format("there is no label '{}'", jump->section),
                              did_you_mean(jump->section, known, "add it, in this function"));
        }
        const Stmt* guard = label->second->guard;
        if (guard != nullptr && std::ranges::find(guards, guard) == guards.end())
            fail_jump_in(jump->span);
        jump->targets = {label->second};
    }
}

void Checker::check_scoped(Stmt& statement) {
    Scope scope;
    at_.scopes.push_back(&scope);
    Stmt* const outer =
        std::exchange(at_.body->block, can_be_jumped_into(statement) ? nullptr : &statement);
    if (statement.kind == StmtKind::Block) {
        for (Stmt& child : statement.children) check_statement(child);
    } else {
        check_statement(statement);
    }
    at_.body->block = outer;
    at_.scopes.pop_back();
}

void Checker::check_statement(Stmt& statement) {
    const NestingGuard guard(depth_, limits::kExpandedNesting, statement.span);
    Body& body = *at_.body;
    switch (statement.kind) {
        case StmtKind::Block: return check_scoped(statement);
        case StmtKind::Declare:
            for (ast::Declaration& local : statement.declarations) check_declaration(local, true);
            return;
        case StmtKind::Evaluate: {
            Expr& expr = *statement.expr;
            // Slides write `no_op;` and `CS;`.
            if (is_level() && expr.kind == ExprKind::Identifier && !find_value(expr.name) &&
                (expr.name.text == "no_op" || builtins_named(expr.name.text).empty()) &&
                !builtins_named_loosely(expr.name.text).empty())
                expr.kind = ExprKind::Call;
            check_expression(expr);
            if (expr.type->is(DataType::Kind::Object) || expr.function != nullptr) {
                if (expr.kind != ExprKind::FunctionCall) check_test(expr);
            }
            return;
        }
        case StmtKind::Return: return check_return(statement);
        case StmtKind::Case: return check_case(statement);
        case StmtKind::Label:
            statement.guard = body.guards.empty() ? nullptr : body.guards.back();
            if (body.labels.emplace(statement.section, &statement).second) return;
            throw SourceError(statement.span,
                              fmt::format("there is already a label '{}'", statement.section),
                              "give one of them another name");
        case StmtKind::Goto: body.jumps.emplace_back(&statement, body.guards); return;
        case StmtKind::Break:
        case StmtKind::Continue:
            if (body.loops > 0 ||
                (statement.kind == StmtKind::Break && body.innermost_switch != nullptr))
                return;
            throw SourceError(statement.span, "this is not inside a loop",
                              "to end a function or thread, use return");
        default: return check_compound(statement);
    }
}

void Checker::check_compound(Stmt& statement) {
    Body& body = *at_.body;
    Stmt* const outer_switch = body.innermost_switch;
    const std::size_t outer_guards = body.guards_at_switch;
    if (statement.kind == StmtKind::Locked) {
        check_lock(statement);
        body.locks.push_back(statement.expr->kind == ExprKind::Shared
                                 ? statement.expr->variable
                                 : id_at<VariableId>(UINT32_MAX));
    } else if (statement.kind == StmtKind::Switch) {
        check_integer(*statement.expr);
        promote(*statement.expr);
        body.innermost_switch = &statement;
        body.guards_at_switch = body.guards.size();
    } else if (statement.expr) {
        check_test(*statement.expr);
    }
    if (statement.advance) check_expression(*statement.advance);
    const int is_loop = statement.kind == StmtKind::Loop ? 1 : 0;
    body.loops += is_loop;
    for (Stmt& child : statement.children) {
        // Each child is a guard of its own, so that a `finally` cannot be jumped into either.
        if (statement.kind >= StmtKind::Critical) body.guards.push_back(&child);
        check_scoped(child);
        if (statement.kind >= StmtKind::Critical) body.guards.pop_back();
    }
    if (statement.kind == StmtKind::Locked) body.locks.pop_back();
    body.loops -= is_loop;
    body.innermost_switch = outer_switch;
    body.guards_at_switch = outer_guards;
}

void Checker::check_lock(Stmt& statement) {
    Expr& lock = *statement.expr;
    if (lock.kind == ExprKind::Identifier && find_value(lock.name, lock.is_generated) == nullptr)
        fail_unknown_name(lock.name, "Object");
    resolve_object(lock);
    if (is_lock(lock.type->primitive)) return;
    throw SourceError(lock.span, fmt::format("'{}' cannot be locked", lock.type->text()),
                      "use a mutex, an Object, or the name of a class");
}

void Checker::check_case(Stmt& label) {
    Stmt* const choice = at_.body->innermost_switch;
    if (choice == nullptr)
        throw SourceError(label.span, "this is not inside a switch", "put it in one, or remove it");
    if (at_.body->guards.size() != at_.body->guards_at_switch) fail_jump_in(label.span);
    if (label.expr) {
        check_integer(*label.expr);
        const Word value = converted(check_constant(*label.expr), label.expr->type->scalar,
                                     std::max(choice->expr->type->scalar, Scalar::Int));
        label.expr = ast::make_constant(value, label.expr->span, choice->expr->type);
    }
    for (const Stmt* other : choice->targets) {
        if (other->expr.has_value() != label.expr.has_value() ||
            (label.expr && other->expr->value != label.expr->value))
            continue;
        throw SourceError(label.span, "this switch already has this case", "remove one of the two");
    }
    choice->targets.push_back(&label);
}

void Checker::check_return(Stmt& statement) {
    const ast::Function* function = at_.body->function;
    if (!at_.tasks.empty()) {
        throw SourceError(statement.span, "'return' cannot leave a parallel block",
                          "let the block run to its end");
    }
    const DataType* result = function != nullptr ? function->type->inner : types_.nothing();
    const bool wants_value = !result->is(DataType::Kind::Void);
    if (statement.expr && wants_value) return convert(*statement.expr, result);
    if (statement.expr) {
        check_expression(*statement.expr);
        if (statement.expr->type->is(DataType::Kind::Void)) return;
        complain(statement.expr->span, "nothing here can take a returned value",
                 "write just 'return;'");
    } else if (wants_value) {
        complain(statement.span, fmt::format("'{}' must return a value", function->name.text),
                 "return one, or declare the function void");
    }
}

void Checker::check_statement_value(Expr& expr) {
    if (at_.body == nullptr)
        throw SourceError(expr.span, "statements belong in a function or a thread", "use a value");
    Stmt& block = *expr.block;
    at_.body->guards.push_back(&block);
    // Its value may be in a local's block, which must outlast it.
    Scope scope;
    at_.scopes.push_back(&scope);
    Stmt* const outer = std::exchange(at_.body->block, nullptr);
    for (Stmt& child : block.children) check_statement(child);
    expr.type = types_.nothing();
    if (!block.children.empty() && block.children.back().kind == StmtKind::Evaluate) {
        Expr& last = *block.children.back().expr;
        if (!last.type->is(DataType::Kind::Void)) check_value(last);
        expr.type = last.type;
    }
    at_.body->block = outer;
    at_.scopes.pop_back();
    at_.body->guards.pop_back();
}

void Checker::check_task(Expr& task) {
    convert(task.operands[0], types_.of(Scalar::Int));
    at_.tasks.push_back({task.block.get(), at_.scopes.size()});
    Scope scope;
    at_.scopes.push_back(&scope);
    ast::Declaration& number = file_.temporaries.emplace_back();
    number.name = {"__task_number", task.span};
    number.type = task.operands[0].type;
    number.is_local = true;
    declare(number.name, task.local = &number);
    check_body(*task.block);
    at_.scopes.pop_back();
    at_.tasks.pop_back();
    task.value = pointer_to(block_at(kFunctionSite, {}, program_.functions.size()));
    program_.functions.emplace_back(task.name.text);
    task.type = types_.of(Scalar::UnsignedLong);
}

}  // namespace interleave::lang
