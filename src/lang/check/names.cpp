// What a name means where it stands.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/library/library.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/read/header_macros.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

namespace {

constexpr std::string_view kOpenMpSection = "__omp_critical_";

[[noreturn]] void fail_redeclared(const ast::Name& name) {
    throw SourceError(name.span, fmt::format("'{}' is already declared", name.text),
                      "give one of them another name");
}

/// The library's text is not the user's, so all of it is taken to stand where it was first used.
std::vector<Token> placed_at(std::span<const Token> tokens, Span use) {
    std::vector<Token> placed(tokens.begin(), tokens.end());
    placed.emplace_back();
    for (Token& token : placed) token.span = use;
    return placed;
}

/// Slides leave bodies out, so `void log(int)` is theirs, and `void exit(int)` the library's.
bool is_prototype_of(const DataType& written, const DataType& real) {
    const auto same_kind = [](const DataType* a, const DataType* b) { return a->kind == b->kind; };
    return same_kind(written.inner, real.inner) &&
           std::ranges::equal(written.parameters, real.parameters, same_kind);
}

}  // namespace

void Checker::declare(const ast::Name& name, Meaning meaning) {
    const auto [entry, is_new] = at_.scopes.back()->values.emplace(name.text, meaning);
    const auto* type = std::get_if<const DataType*>(&meaning);
    const auto* earlier = std::get_if<const DataType*>(&entry->second);
    if (!is_new && !(type != nullptr && earlier != nullptr && compatible(**type, **earlier)))
        fail_redeclared(name);
}

void Checker::declare_function(ast::Function& function) {
    function.monitor = at_.monitor;
    const auto [entry, is_new] =
        at_.scopes.back()->functions.emplace(function.name.text, &function);
    if (is_new) return;
    if (entry->second->body && function.body) fail_redeclared(function.name);
    if (function.body) entry->second = &function;
}

void Checker::take_in(std::span<const Token> declaration, Span use) {
    if (declaration.empty()) return;
    ast::Members& members = file_.library.emplace_back();
    Parser(placed_at(declaration, use), Parser::Mode::Library, file_).parse_member(members);
    Context outer = std::exchange(at_, {{&library_scope_}, true});
    declare_members(members);
    at_ = std::move(outer);
    for (ast::Function& function : members.functions) unchecked_.push_back(&function);
}

const Checker::Meaning* Checker::find_value(const ast::Name& name, bool is_generated) {
    for (auto scope = at_.scopes.rbegin(); scope != at_.scopes.rend(); ++scope) {
        const auto found = (*scope)->values.find(name.text);
        if (found != (*scope)->values.end()) return &found->second;
        if (!is_level() && (*scope)->functions.contains(name.text)) return nullptr;
    }
    if (name.text.starts_with("__") && !is_generated) return nullptr;
    if (!library_scope_.values.contains(name.text)) {
        if (name.text.starts_with(kOpenMpSection)) {
            const std::string& code =
                file_.texts.emplace_back(fmt::format("__mutex {};", name.text));
            const std::vector<Token> tokens = lex(code);
            take_in(std::span(tokens).first(tokens.size() - 1), name.span);
        } else if (!library::has_function(name.text)) {
            take_in(library::declaration_of(name.text), name.span);
        }
    }
    const auto found = library_scope_.values.find(name.text);
    return found == library_scope_.values.end() ? nullptr : &found->second;
}

ast::Function* Checker::find_library_function(const ast::Name& name) {
    if (!library::has_function(name.text)) return nullptr;
    if (!library_scope_.functions.contains(name.text))
        take_in(library::declaration_of(name.text), name.span);
    return library_scope_.functions.at(name.text);
}

ast::Function* Checker::find_function(const ast::Name& name, bool is_generated) {
    for (auto scope = at_.scopes.rbegin(); scope != at_.scopes.rend(); ++scope) {
        const auto found = (*scope)->functions.find(name.text);
        if (found == (*scope)->functions.end()) continue;
        ast::Function* own = found->second;
        if (own->body || own->monitor) return own;
        if (is_level() && prototype_declares_builtin(name.text)) break;
        ast::Function* real = find_library_function(name);
        return real != nullptr && (!is_level() || is_prototype_of(*type_of(*own), *real->type))
                   ? real
                   : own;
    }
    return name.text.starts_with("__") && !is_generated ? nullptr : find_library_function(name);
}

std::optional<VariableId> Checker::monitor_named_by(const Expr& expr) {
    if (expr.kind != ExprKind::Identifier) return std::nullopt;
    const auto* id = std::get_if<VariableId>(find_value(expr.name));
    return id != nullptr && monitor_scopes_.contains(*id) ? std::optional(*id) : std::nullopt;
}

void Checker::capture(ast::Declaration& local) {
    for (const OpenTask& task : at_.tasks) {
        const bool is_outer = std::any_of(
            at_.scopes.begin(), at_.scopes.begin() + static_cast<std::ptrdiff_t>(task.outer_scopes),
            [&](const Scope* scope) {
                const auto found = scope->values.find(local.name.text);
                const auto* same = found == scope->values.end()
                                       ? nullptr
                                       : std::get_if<ast::Declaration*>(&found->second);
                return same != nullptr && *same == &local;
            });
        std::vector<const ast::Declaration*>& captured = task.body->captured;
        if (!is_outer || std::ranges::find(captured, &local) != captured.end()) continue;
        captured.push_back(&local);
        local.is_addressed = local.escapes = true;
    }
}

void Checker::bind(Expr& expr, const Meaning& meaning) {
    expr.operands.clear();
    if (const auto* constant = std::get_if<Constant>(&meaning)) {
        expr.kind = ExprKind::Constant;
        expr.value = constant->value;
        expr.type = constant->type;
        expr.local = constant->declaration;
    } else if (const auto* id = std::get_if<VariableId>(&meaning)) {
        const Variable& variable = program_.variable(*id);
        expr.kind = ExprKind::Shared;
        expr.variable = *id;
        expr.type = variable.declared;
        if (variable.length() > 0 && !(variable.is_array && expr.type->inner->is_aggregate()))
            return;
        expr.kind = ExprKind::Indirect;
        expr.operands.push_back(
            ast::make_constant(address_of(*id, expr.span), expr.span, types_.of(Scalar::Pointer)));
    } else if (const auto* site = std::get_if<SiteId>(&meaning)) {
        Expr& own = expr.operands.emplace_back(ast::make_node(ExprKind::OwnBlock, expr.span));
        own.extent = static_cast<std::uint32_t>(*site);
        own.type = types_.of(Scalar::Pointer);
        expr.kind = ExprKind::Indirect;
        expr.type = program_.site(*site).type;
    } else if (const auto* local = std::get_if<ast::Declaration*>(&meaning)) {
        expr.kind = ExprKind::Local;
        expr.local = *local;
        expr.type = expr.local->type;
        if (at_.is_unevaluated) return;
        // It must exist before its own starting value is worked out.
        if (expr.local == initialising_) expr.local->is_addressed = true;
        capture(*expr.local);
    } else {
        throw SourceError(expr.span, fmt::format("'{}' is a type, not a value", expr.name.text),
                          "declare a variable of it");
    }
}

void Checker::resolve_name(Expr& expr) {
    const std::string_view name = expr.name.text;
    if (const Meaning* meaning = find_value(expr.name, expr.is_generated))
        return bind(expr, *meaning);
    if (const auto truth = truth_named(name); truth && (is_level() || name.front() > 'Z'))
        return bind(expr, Constant{Word{*truth}, types_.of(Scalar::Bool)});
    if (name == "nullptr") return bind(expr, Constant{0, types_.of(Scalar::Pointer)});
    if (is_level() && name == "id") {
        expr.kind = ExprKind::ThreadIndex;
        expr.type = types_.of(Scalar::Int);
        return;
    }
    const bool is_ours =
        is_level() && !builtins_named(name).empty() && !file_scope_.functions.contains(name);
    if (ast::Function* function = is_ours ? nullptr : find_function(expr.name, expr.is_generated)) {
        if (function->address == 0) {
            function->address = pointer_to(block_at(kFunctionSite, {}, program_.functions.size()));
            program_.functions.emplace_back(name);
            file_.addressed_functions.push_back(function);
        }
        called_.insert(function);
        bind(expr, Constant{function->address, types_.pointer_to(type_of(*function))});
        expr.function = function;
        return;
    }
    // A slide, or a file that counts on one header bringing in another.
    const std::span<const Token> constant = system_constant(name);
    if (constant.empty() || constant.front().is("{")) fail_unknown_name(expr.name, "int");
    expr = Parser(placed_at(constant, expr.span), Parser::Mode::Library, file_).parse_expression();
    check_expression(expr);
}

void Checker::resolve_member(Expr& expr, VariableId monitor) {
    const std::string& owner = program_.variable(monitor).name;
    const bool is_class = java_locks_.contains(monitor);
    const Scope& scope = monitor_scopes_.at(monitor);
    const auto member = scope.values.find(expr.name.text);
    if (member == scope.values.end()) {
        std::vector<std::string_view> known;
        for (const auto& entry : scope.values) known.push_back(entry.first);
        for (const auto& entry : scope.functions) known.push_back(entry.first);
        throw SourceError(
            expr.name.span,
            fmt::format("{} {} has no '{}'", is_class ? "class" : "monitor", owner, expr.name.text),
            did_you_mean(expr.name.text, known, "declare it inside the monitor"));
    }
    if (!at_.is_observing && at_.monitor != monitor && !is_class &&
        !std::holds_alternative<Constant>(member->second)) {
        throw SourceError(expr.span,
                          fmt::format("'{}' is private to monitor {}", expr.name.text, owner),
                          "reach it through one of the monitor's functions");
    }
    bind(expr, member->second);
}

void Checker::fail_unknown_name(const ast::Name& unknown, std::string_view kind) {
    const std::string_view name = unknown.text;
    if (const std::optional<std::string> reason = why_unsupported(name); reason && !is_level())
        throw SourceError(unknown.span, *reason, "leave that part out");
    if (is_level() && lists("System Thread Console", name)) {
        throw SourceError(unknown.span, fmt::format("the class '{}' is not supported", name),
                          "print with printf(...), and pause with usleep(n)");
    }
    std::vector<std::string_view> known = file_.macro_names;
    known.insert(known.end(), {"true", "false"});
    for (const Scope* scope : at_.scopes) {
        for (const auto& entry : scope->values) known.push_back(entry.first);
        for (const auto& entry : scope->functions) {
            if (!is_level()) known.push_back(entry.first);
        }
    }
    std::string suggestion =
        did_you_mean(name, known, fmt::format("declare it first: {} {};", kind, name));
    if (is_level() && !builtins_named(name).empty())
        suggestion = fmt::format("to call it, write {}()", name);
    if (is_level() && lists("critical reading atomic transaction", name))
        suggestion = fmt::format("it takes a block: {} {{ ... }}", name);
    for (const auto& [monitor, scope] : monitor_scopes_) {
        if (!scope.values.contains(name)) continue;
        const std::string& owner = program_.variable(monitor).name;
        suggestion =
            at_.is_observing || java_locks_.contains(monitor)
                ? fmt::format("did you mean '{}.{}'?", owner, name)
                : fmt::format("it belongs to monitor {}; use it in a function there", owner);
    }
    throw SourceError(unknown.span, fmt::format("unknown name '{}'", name), suggestion);
}

void Checker::fail_unknown_function(const ast::Name& name) {
    std::vector<std::string_view> known = is_level() ? builtin_names() : library::function_names();
    for (const Scope* scope : at_.scopes) {
        for (const auto& entry : scope->functions) known.push_back(entry.first);
    }
    known.insert(known.end(), {"while", "if"});
    // Only the author knows whether it does something, and an empty stand-in would hide that.
    std::string suggestion(is_level() ? advice_on_function(name.text) : "");
    if (suggestion.empty()) {
        suggestion = did_you_mistype(name.text, known,
                                     "define it, with a body that does what it stands for");
    }
    for (const auto& [monitor, scope] : monitor_scopes_) {
        if (!scope.functions.contains(name.text)) continue;
        suggestion =
            fmt::format("did you mean '{}.{}'?", program_.variable(monitor).name, name.text);
    }
    throw SourceError(name.span, fmt::format("unknown function '{}'", name.text), suggestion);
}

}  // namespace interleave::lang
