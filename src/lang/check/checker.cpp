#include "lang/check/checker.hpp"

#include <fmt/format.h>

#include "lang/check/constants.hpp"
#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

using ast::StmtKind;

void Checker::check() {
    declare_members(file_.members);
    for (ast::Monitor& monitor : file_.monitors) declare_monitor(monitor);
    for (ast::Thread& thread : file_.threads) declare_threads(thread);
    for (ast::Thread& thread : file_.threads) {
        if (thread.is_handler) declare_handler(thread);
    }

    check_members(file_.members);
    for (ast::Monitor& monitor : file_.monitors) {
        monitor_ = std::get<VariableId>(file_scope_.values.at(monitor.name.text));
        scopes_.push_back(&monitor_scopes_.at(*monitor_));
        check_members(monitor.members);
        scopes_.pop_back();
    }
    monitor_.reset();
    for (ast::Thread& thread : file_.threads) check_statement(thread.body);
    observing_ = true;
    if (file_.final_block) check_statement(*file_.final_block);

    std::map<const ast::Function*, bool> done;
    for (const ast::Function& function : file_.members.functions) reject_recursion(&function, done);
    for (const ast::Monitor& monitor : file_.monitors) {
        for (const ast::Function& function : monitor.members.functions) {
            reject_recursion(&function, done);
        }
    }
    if (program_.threads.empty()) {
        throw SourceError({}, "the program has no threads", "add one: thread Name { ... }");
    }
    find_set_up();
}

void Checker::find_set_up() {
    const ast::Function* main = find_function("main");
    if (main == nullptr || !main->body) return;
    for (const auto& [caller, sites] : calls_) {
        for (const CallSite& site : sites) {
            if (site.callee == main) return;
        }
    }
    file_.set_up = main;
}

void Checker::check_members(ast::Members& members) {
    for (ast::Function& function : members.functions) check_function(function);
    observing_ = true;
    for (ast::Property& property : members.invariants) check_value(property.condition);
    for (ast::Property& property : members.possibles) check_value(property.condition);
    observing_ = false;
}

void Checker::check_function(ast::Function& function) {
    if (!function.body) return;
    function_ = &function;
    Scope parameters;
    scopes_.push_back(&parameters);
    for (const ast::Declaration& parameter : function.parameters) {
        if (!parameter.name.text.empty()) declare(parameter.name, &parameter);
    }
    for (ast::Stmt& statement : function.body->children) check_statement(statement);
    scopes_.pop_back();
    function_ = nullptr;
}

void Checker::check_scoped(ast::Stmt& statement) {
    Scope scope;
    scopes_.push_back(&scope);
    if (statement.kind == StmtKind::Block) {
        for (ast::Stmt& child : statement.children) check_statement(child);
    } else {
        check_statement(statement);
    }
    scopes_.pop_back();
}

void Checker::check_statement(ast::Stmt& statement) {
    switch (statement.kind) {
        case StmtKind::Block: return check_scoped(statement);
        case StmtKind::Declare:
            for (ast::Declaration& local : statement.declarations) check_local(local);
            return;
        case StmtKind::Evaluate: return check_expression(*statement.expr);
        case StmtKind::Return: return check_return(statement);
        case StmtKind::Break:
        case StmtKind::Continue:
            if (loops_ > 0) return;
            throw SourceError(statement.span, "this is not inside a loop",
                              "to end a function or thread, use return");
        default: break;
    }
    if (statement.expr) check_value(*statement.expr);
    if (statement.advance) check_expression(*statement.advance);
    const int is_loop = statement.kind == StmtKind::Loop ? 1 : 0;
    loops_ += is_loop;
    for (ast::Stmt& child : statement.children) check_scoped(child);
    loops_ -= is_loop;
}

void Checker::check_local(ast::Declaration& declaration) {
    if (declaration.is_shared) {
        declare_shared(declaration, true);
        // It is set once, before anything runs.
        declaration.length = 0;
        return;
    }
    if (is_object(declaration.type)) {
        throw SourceError(
            declaration.name.span,
            fmt::format("a local {} would be private to one thread", name_of(declaration.type)),
            "declare it at file scope");
    }
    measure(declaration);
    for (ast::Expr& value : declaration.initializers) check_value(value);
    if (declaration.qualifiers.is_const && !declaration.is_array &&
        !declaration.initializers.empty()) {
        if (const auto value = constant_value(declaration.initializers.front())) {
            // A true constant, so that it can size an array; it then takes no step.
            declaration.length = 0;
            const Word held = declaration.type == Type::Bool ? Word{*value != 0} : *value;
            return declare(declaration.name, Constant{held, declaration.type});
        }
    }
    declare(declaration.name, &declaration);
}

void Checker::check_return(ast::Stmt& statement) {
    const bool wants_value = function_ != nullptr && function_->result != Type::Void;
    if (statement.expr && !wants_value) {
        throw SourceError(statement.expr->span, "nothing here can take a returned value",
                          "write just 'return;'");
    }
    if (!statement.expr && wants_value) {
        throw SourceError(statement.span,
                          fmt::format("'{}' must return a value", function_->name.text),
                          "return one, or declare the function void");
    }
    if (statement.expr) check_value(*statement.expr);
}

void Checker::reject_recursion(const ast::Function* function,
                               std::map<const ast::Function*, bool>& done) {
    if (!done.emplace(function, false).second) return;
    const NestingGuard guard(depth_, limits::kNesting, function->name.span);
    for (const CallSite& site : calls_[function]) {
        if (const auto seen = done.find(site.callee); seen != done.end() && !seen->second) {
            throw SourceError(site.span,
                              fmt::format("'{}' ends up calling itself", site.callee->name.text),
                              "the language has no recursion; use a loop");
        }
        reject_recursion(site.callee, done);
    }
    done[function] = true;
}

}  // namespace interleave::lang
