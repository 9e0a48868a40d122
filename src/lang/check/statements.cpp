#include "lang/check/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/builtins.hpp"
#include "lang/check/declarations.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/check/types.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

using ast::StmtKind;
using StmtNode = decltype(Stmt::node);

Stmt check_statement(Unit& unit, const ast::Stmt& written);

bool can_be_jumped_into(const ast::Stmt& statement, bool counts_cases = true) {
    if (statement.kind == StmtKind::Label) return true;
    if (statement.kind == StmtKind::Case) return counts_cases;
    return std::ranges::any_of(statement.children, [&](const ast::Stmt& child) {
        return can_be_jumped_into(child, counts_cases && statement.kind != StmtKind::Switch);
    });
}

/// A block's statements, or any other statement itself, in the scope that is open.
Stmt check_contents(Unit& unit, const ast::Stmt& written) {
    if (written.kind != StmtKind::Block) return check_statement(unit, written);
    checked::Block block;
    block.statements.reserve(written.children.size());
    for (const ast::Stmt& child : written.children)
        block.statements.push_back(check_statement(unit, child));
    return {std::move(block), written.span, written.close, written.is_extra};
}

Stmt check_scoped(Unit& unit, const ast::Stmt& written) {
    const InnerScope scope(unit);
    std::vector<const Declaration*> owned;
    const ScopedValue owner(unit.at.body->innermost_owned,
                            can_be_jumped_into(written) ? nullptr : &owned);
    Stmt statement = check_contents(unit, written);
    statement.owned = std::move(owned);
    return statement;
}

Stmt check_guarded_body(Unit& unit, const ast::Stmt& written) {
    unit.at.body->jumps.enter_guard(written);
    Stmt body = check_scoped(unit, written);
    unit.at.body->jumps.leave_guard();
    return body;
}

Stmt check_whole(Unit& unit, const ast::Stmt& written, const checked::Function* function) {
    Body body{function, Jumps(unit.result.all_destinations)};
    if (!can_be_jumped_into(written)) body.innermost_owned = &body.owned;
    const ScopedValue inside(unit.at.body, &body);
    Stmt whole = check_contents(unit, written);
    whole.owned = std::move(body.owned);
    body.jumps.check_gotos();
    for (const Declaration* local : body.local_objects) {
        if (local->escapes) continue;
        throw SourceError(local->span,
                          fmt::format("a local {} would be private to one thread",
                                      name_of(local->type->element().primitive)),
                          "declare it at file scope");
    }
    return whole;
}

Expr check_effect(Unit& unit, const ast::Expr& written) {
    const std::string_view name = written.name.text;
    // Slides write `no_op;` and `CS;`.
    const bool is_bare_call = unit.is_level() && written.kind == ExprKind::Identifier &&
                              find_value(unit, written.name) == nullptr &&
                              (name == "no_op" || builtins_named(name).empty()) &&
                              !builtins_named_loosely(name).empty();
    Expr effect = is_bare_call
                      ? check_call(unit, {written.name, written.span, {}, written.is_generated})
                      : check_expression(unit, written);
    const auto* constant = effect.node.as<checked::Constant>();
    if (effect.type->is(Kind::Object) || (constant != nullptr && constant->is_function))
        return as_test(unit, std::move(effect));
    return effect;
}

checked::If check_if(Unit& unit, const ast::Stmt& written) {
    checked::If choice{check_test(unit, *written.expr), check_scoped(unit, written.children[0])};
    if (written.children.size() > 1) choice.otherwise = check_scoped(unit, written.children[1]);
    choice.guards_nothing = !choice.otherwise && written.children[0].is_lone_semicolon;
    return choice;
}

checked::Loop check_loop(Unit& unit, const ast::Stmt& written) {
    checked::Loop loop{.tests_first = written.tests_first};
    if (written.expr) loop.test = check_test(unit, *written.expr);
    if (written.advance) loop.advance = check_expression(unit, *written.advance);
    Jumps& jumps = unit.at.body->jumps;
    const ScopedValue inside(jumps.loops, jumps.loops + 1);
    loop.body = check_scoped(unit, written.children[0]);
    return loop;
}

checked::Switch check_switch(Unit& unit, const ast::Stmt& written) {
    checked::Switch choice{check_integer(unit, *written.expr)};
    Jumps& jumps = unit.at.body->jumps;
    const ScopedValue inside(jumps.innermost_switch, jumps.opening(choice));
    choice.body = check_scoped(unit, written.children[0]);
    return choice;
}

checked::Mark check_case(Unit& unit, const ast::Stmt& label) {
    Jumps& jumps = unit.at.body->jumps;
    const Scalar compared = std::max(jumps.switch_for(label).value.type->scalar, Scalar::Int);
    if (!label.expr) return {jumps.add_case(label, std::nullopt)};
    const Expr value = check_integer(unit, *label.expr);
    return {jumps.add_case(label, converted(as_constant(value), value.type->scalar, compared))};
}

checked::Return check_return(Unit& unit, const ast::Stmt& written) {
    const checked::Function* function = unit.at.body->function;
    if (!unit.at.tasks.empty()) {
        throw SourceError(written.span, "'return' cannot leave a parallel block",
                          "let the block run to its end");
    }
    const bool wants_value = function != nullptr && !function->type->inner->is(Kind::Void);
    if (!written.expr) {
        if (wants_value)
            unit.complain(written.span, fmt::format("'{}' must return a value", function->name),
                          "return one, or declare the function void");
        return {};
    }
    if (wants_value) return {check_as(unit, *written.expr, function->type->inner)};
    Expr value = check_expression(unit, *written.expr);
    if (!value.type->is(Kind::Void))
        unit.complain(value.span, "nothing here can take a returned value", "write just 'return;'");
    return {std::move(value)};
}

/// The body, and where it ends: generated code has no brace of its own.
checked::Guarded guard_with(Unit& unit, const ast::Stmt& written,
                            decltype(checked::Guarded::guard) guard) {
    const ast::Stmt& body = written.children[0];
    const bool is_generated = body.children.size() == 1 && body.span == written.span;
    return {std::move(guard), check_guarded_body(unit, body),
            is_generated ? body.children[0].close : written.close};
}

checked::Guarded check_locked(Unit& unit, const ast::Stmt& written) {
    const ast::Expr& named = *written.expr;
    if (named.kind == ExprKind::Identifier &&
        find_value(unit, named.name, named.is_generated) == nullptr)
        fail_unknown_name(unit, named.name, "Object");
    Expr lock = check_object(unit, named);
    if (!is_lock(lock.type->primitive)) {
        throw SourceError(lock.span, fmt::format("'{}' cannot be locked", lock.type->text()),
                          "use a mutex, an Object, or the name of a class");
    }
    const auto* shared = lock.node.as<checked::Shared>();
    unit.at.body->locks.push_back(shared != nullptr ? std::optional(shared->variable)
                                                    : std::nullopt);
    checked::Guarded locked = guard_with(unit, written, checked::Lock{std::move(lock)});
    unit.at.body->locks.pop_back();
    return locked;
}

checked::Guarded check_finally(Unit& unit, const ast::Stmt& written) {
    checked::Guarded guarded = guard_with(unit, written, {});
    guarded.guard = checked::Finally{check_guarded_body(unit, written.children[1])};
    return guarded;
}

StmtNode check_by_kind(Unit& unit, const ast::Stmt& written) {
    Jumps& jumps = unit.at.body->jumps;
    switch (written.kind) {
        case StmtKind::Declare: {
            checked::Declare locals;
            for (const ast::Declaration& local : written.declarations)
                locals.declarations.push_back(&check_declaration(unit, local, true));
            return locals;
        }
        case StmtKind::Evaluate: return checked::Evaluate{check_effect(unit, *written.expr)};
        case StmtKind::If: return check_if(unit, written);
        case StmtKind::Loop: return check_loop(unit, written);
        case StmtKind::Switch: return check_switch(unit, written);
        case StmtKind::Case: return check_case(unit, written);
        case StmtKind::Label: return checked::Mark{jumps.add_label(written)};
        case StmtKind::Goto: return checked::Goto{jumps.add_goto(written)};
        case StmtKind::Return: return check_return(unit, written);
        case StmtKind::Critical:
            return guard_with(unit, written,
                              checked::Section{OpCode::EnterCritical, written.section});
        case StmtKind::Reading:
            return guard_with(unit, written,
                              checked::Section{OpCode::EnterReading, written.section});
        case StmtKind::Locked: return check_locked(unit, written);
        case StmtKind::Finally: return check_finally(unit, written);
        case StmtKind::Atomic:
            return checked::Atomic{check_guarded_body(unit, written.children[0])};
        case StmtKind::Transaction:
            return checked::Transaction{check_guarded_body(unit, written.children[0])};
        case StmtKind::Break:
            if (jumps.loops > 0 || jumps.innermost_switch.statement != nullptr)
                return checked::Break{};
            break;
        case StmtKind::Continue:
            if (jumps.loops > 0) return checked::Continue{};
            break;
        case StmtKind::Block: std::unreachable();
    }
    throw SourceError(written.span, "this is not inside a loop",
                      "to end a function or thread, use return");
}

Stmt check_statement(Unit& unit, const ast::Stmt& written) {
    const NestingGuard guard = unit.nest(written.span);
    if (written.kind == StmtKind::Block) return check_scoped(unit, written);
    return {check_by_kind(unit, written), written.span, written.close, written.is_extra};
}

}  // namespace

void check_function(Unit& unit, Callee& callee) {
    if (!callee.written.body) return;
    const InnerScope scope(unit);
    for (Declaration* parameter : callee.function.parameters) {
        require_complete(*parameter->type, parameter->span);
        if (!parameter->name.empty()) declare(unit, {parameter->name, parameter->span}, parameter);
    }
    callee.function.body = check_whole(unit, *callee.written.body, &callee.function);
}

Stmt check_body(Unit& unit, const ast::Stmt& whole) {
    const InnerScope scope(unit);
    return check_whole(unit, whole, nullptr);
}

Expr check_statement_value(Unit& unit, const ast::Expr& written) {
    Body* body = unit.at.body;
    if (body == nullptr) {
        throw SourceError(written.span, "statements belong in a function or a thread",
                          "use a value");
    }
    body->jumps.enter_guard(*written.block);
    const InnerScope scope(unit);
    // Its value may be in a local's block, which must outlast it.
    const ScopedValue owner(body->innermost_owned, nullptr);
    Stmt block = check_contents(unit, *written.block);
    std::vector<Stmt>& statements = block.node.as<checked::Block>()->statements;
    auto* last = statements.empty() ? nullptr : statements.back().node.as<checked::Evaluate>();
    if (last != nullptr && !last->expr.type->is(Kind::Void))
        last->expr = as_value(unit, std::move(last->expr));
    const DataType* type = last != nullptr ? last->expr.type : unit.types.nothing();
    body->jumps.leave_guard();
    return {checked::Statements{std::move(block)}, written.span, type};
}

Expr check_task(Unit& unit, const ast::Expr& task) {
    Expr argument = check_as(unit, task.operands[0], unit.types.of(Scalar::Int));
    unit.at.tasks.push_back({unit.at.scopes.size()});
    const InnerScope scope(unit);
    const ast::Name name{"__task_number", task.span};
    Declaration& number = unit.new_declaration(name, argument.type);
    number.is_local = true;
    declare(unit, name, &number);
    Stmt body = check_body(unit, *task.block);
    std::vector<const Declaration*> captured = std::move(unit.at.tasks.back().captured);
    unit.at.tasks.pop_back();
    return {checked::Task{std::move(argument), &number, std::move(body), std::move(captured),
                          task.block->extent, unit.storage.add_function(task.name.text),
                          task.kind == ExprKind::TeamTask ? Variant::StandsIn : Variant::Usual},
            task.span, unit.types.of(Scalar::UnsignedLong)};
}

}  // namespace interleave::lang::check
