#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/program/program.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

/// Resolves every name in a syntax tree, checks types and calls, and declares the program's
/// variables and threads (still without code). Throws SourceError at the first mistake.
class Checker {
public:
    Checker(ast::File& file, Program& program) : file_(file), program_(program) {}

    void check();

private:
    struct Constant {
        Word value;
        Type type;
    };
    using Meaning = std::variant<Constant, VariableId, const ast::Declaration*>;
    /// Values and functions are looked up apart, so `bool lock` and `lock(m)` can live together.
    struct Scope {
        std::map<std::string_view, Meaning> values;
        std::map<std::string_view, ast::Function*> functions;
    };
    struct CallSite {
        const ast::Function* callee;
        Span span;
    };

    // declarations.cpp
    void declare_members(ast::Members& members);
    void declare_shared(ast::Declaration& declaration, bool is_local);
    void declare_function(ast::Function& function);
    void declare_monitor(ast::Monitor& monitor);
    void declare_threads(ast::Thread& thread);
    void declare_handler(ast::Thread& thread);
    void declare(const ast::Name& name, Meaning meaning);
    void measure(ast::Declaration& declaration);
    std::vector<Word> initial_values(ast::Declaration& declaration);
    Word check_constant(ast::Expr& expr, std::optional<Word> thread_index = std::nullopt);
    Word check_count(ast::Expr& expr, std::string_view what, std::size_t most);

    // checker.cpp: bodies and statements.
    void check_members(ast::Members& members);
    void check_function(ast::Function& function);
    void check_statement(ast::Stmt& statement);
    void check_scoped(ast::Stmt& statement);
    void check_local(ast::Declaration& declaration);
    void find_set_up();
    void check_return(ast::Stmt& statement);
    void reject_recursion(const ast::Function* function,
                          std::map<const ast::Function*, bool>& done);

    // expressions.cpp
    void check_expression(ast::Expr& expr);
    void check_value(ast::Expr& expr);
    void check_assignable(ast::Expr& expr);
    /// Resolves a name, `Monitor.name` or either with an index; the result may be an object.
    void resolve_place(ast::Expr& expr);
    void resolve_name(ast::Expr& expr);
    /// `kind` is the type that its place calls for.
    [[noreturn]] void fail_unknown_name(const ast::Name& unknown, std::string_view kind) const;
    void resolve_member(ast::Expr& expr);
    void bind(ast::Expr& expr, const Meaning& meaning);
    [[nodiscard]] const Meaning* find_value(std::string_view name) const;
    [[nodiscard]] std::optional<VariableId> monitor_named_by(const ast::Expr& expr) const;

    // calls.cpp
    void check_call(ast::Expr& call);
    void check_function_call(ast::Expr& call, const ast::Function& function);
    void check_builtin_call(ast::Expr& call, const Operation& builtin);
    void check_condition_call(ast::Expr& call);
    const Operation& choose_builtin(ast::Expr& call, std::span<const Operation* const> candidates);
    void resolve_thread(ast::Expr& expr, bool whole_array_allowed);
    [[nodiscard]] const ast::Function* find_function(std::string_view name) const;
    [[nodiscard]] bool names_object(const ast::Expr& expr) const;
    [[noreturn]] void fail_unknown_function(const ast::Name& name) const;

    ast::File& file_;
    Program& program_;
    Scope file_scope_;
    std::map<VariableId, Scope> monitor_scopes_;
    /// Innermost last.
    std::vector<Scope*> scopes_{&file_scope_};
    std::map<const ast::Function*, std::vector<CallSite>> calls_;

    std::optional<VariableId> monitor_;
    const ast::Function* function_ = nullptr;
    /// In `invariant`, `possible` and `final`, which may look inside monitors.
    bool observing_ = false;
    int loops_ = 0;
    int depth_ = 0;
    std::size_t shared_cells_ = 0;
};

}  // namespace interleave::lang
