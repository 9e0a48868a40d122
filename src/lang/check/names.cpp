#include "lang/check/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <span>
#include <string>
#include <variant>

#include "lang/check/declarations.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/types.hpp"
#include "lang/library/library.hpp"
#include "lang/parse/parser.hpp"
#include "lang/read/header_macros.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/foreign_names.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

constexpr std::string_view kOpenMpSection = "__omp_critical_";

/// Null if there is none.
template <typename Value>
Value* find_in(std::map<std::string_view, Value>& known, std::string_view name) {
    const auto found = known.find(name);
    return found == known.end() ? nullptr : &found->second;
}

/// Slides leave bodies out, so `void log(int)` is theirs, and `void exit(int)` the library's.
bool is_prototype_of(const DataType& written, const DataType& real) {
    const auto same_kind = [](const DataType* a, const DataType* b) { return a->kind == b->kind; };
    return same_kind(written.inner, real.inner) &&
           std::ranges::equal(written.parameters, real.parameters, same_kind);
}

Callee* declare_function(Unit& unit, const ast::Function& written) {
    unit.result.all_functions.push_back({written.name.text, written.name.span, written.span,
                                         unit.at.in_library, written.packs_arguments,
                                         unit.at.monitor});
    Callee* callee = &unit.callees.emplace_back(Callee{written, unit.result.all_functions.back()});
    const auto [entry, is_new] =
        unit.at.scopes.back()->functions.emplace(written.name.text, callee);
    if (!is_new && written.body) {
        if (entry->second->written.body) fail_redeclared(written.name);
        entry->second = callee;
    }
    return callee;
}

void require_agreement(Unit& unit, Callee& callee) {
    const ast::Name& name = callee.written.name;
    Callee& chosen = *unit.at.scopes.back()->functions.at(name.text);
    const DataType& own = *type_of(unit, callee);
    const DataType& other = *type_of(unit, chosen);
    if (own.inner->kind == other.inner->kind && (own.parameters.size() == other.parameters.size() ||
                                                 !own.has_prototype || !other.has_prototype))
        return;
    throw SourceError(name.span,
                      fmt::format("'{}' is declared otherwise on {}", name.text,
                                  unit.program.line_text(chosen.written.span)),
                      "make the two agree");
}

void take_in(Unit& unit, std::span<const Token> declaration, Span use) {
    if (declaration.empty()) return;
    const ast::Members& written =
        unit.library.emplace_back(parse::parse_library_member(declaration, use, unit.texts));
    const ScopedValue in_library(unit.at, {{&unit.library_scope}, true});
    checked::Members members;
    for (Callee* callee : declare_members(unit, written, members)) unit.unchecked.push_back(callee);
}

void capture(Unit& unit, Declaration& local) {
    const auto declares_it = [&](Scope* scope) {
        Declaration* const* same = std::get_if<Declaration*>(find_in(scope->values, local.name));
        return same != nullptr && *same == &local;
    };
    for (OpenTask& task : unit.at.tasks) {
        if (std::ranges::none_of(std::span(unit.at.scopes).first(task.outer_scopes), declares_it) ||
            std::ranges::contains(task.captured, &local))
            continue;
        task.captured.push_back(&local);
        local.is_addressed = local.escapes = true;
    }
}

Expr pointer_to_function(Unit& unit, const ast::Name& name, Callee& callee) {
    checked::Function& function = callee.function;
    if (function.address == 0) {
        function.address = unit.storage.add_function(name.text);
        unit.result.addressed_functions.push_back(&function);
    }
    callee.is_used = true;
    return {checked::Constant{function.address, nullptr, true}, name.span,
            unit.types.pointer_to(type_of(unit, callee)), name.text};
}

}  // namespace

void declare(Unit& unit, const ast::Name& name, Meaning meaning) {
    const auto [entry, is_new] = unit.at.scopes.back()->values.emplace(name.text, meaning);
    const auto* type = std::get_if<const DataType*>(&meaning);
    const auto* earlier = std::get_if<const DataType*>(&entry->second);
    if (!is_new && !(type != nullptr && earlier != nullptr && compatible(**type, **earlier)))
        fail_redeclared(name);
}

std::vector<Callee*> declare_members(Unit& unit, const ast::Members& written,
                                     checked::Members& into) {
    std::vector<Callee*> callees;
    for (const ast::Function& function : written.functions) {
        callees.push_back(declare_function(unit, function));
        into.functions.push_back(&callees.back()->function);
    }
    for (const ast::Declaration& declaration : written.declarations)
        into.declarations.push_back(&check_declaration(unit, declaration, false));
    for (Callee* callee : callees) require_agreement(unit, *callee);
    return callees;
}

const Meaning* find_value(Unit& unit, const ast::Name& name, bool is_generated) {
    for (Scope* scope : std::views::reverse(unit.at.scopes)) {
        if (const Meaning* meaning = find_in(scope->values, name.text)) return meaning;
        if (!unit.is_level() && scope->functions.contains(name.text)) return nullptr;
    }
    if (name.text.starts_with("__") && !is_generated) return nullptr;
    if (!unit.library_scope.values.contains(name.text)) {
        if (name.text.starts_with(kOpenMpSection)) {
            const std::vector<Token> tokens =
                lex(unit.texts.emplace_back(fmt::format("__mutex {};", name.text)));
            take_in(unit, std::span(tokens).first(tokens.size() - 1), name.span);
        } else if (!library::has_function(name.text)) {
            take_in(unit, library::declaration_of(name.text), name.span);
        }
    }
    return find_in(unit.library_scope.values, name.text);
}

Callee* find_library_function(Unit& unit, const ast::Name& name) {
    if (!library::has_function(name.text)) return nullptr;
    if (!unit.library_scope.functions.contains(name.text))
        take_in(unit, library::declaration_of(name.text), name.span);
    return unit.library_scope.functions.at(name.text);
}

Callee* find_function(Unit& unit, const ast::Name& name, bool is_generated) {
    for (Scope* scope : std::views::reverse(unit.at.scopes)) {
        Callee* const* found = find_in(scope->functions, name.text);
        if (found == nullptr) continue;
        Callee* own = *found;
        if (own->written.body || own->function.monitor) return own;
        if (unit.is_level() && prototype_declares_builtin(name.text)) break;
        Callee* real = find_library_function(unit, name);
        return real != nullptr && (!unit.is_level() ||
                                   is_prototype_of(*type_of(unit, *own), *real->function.type))
                   ? real
                   : own;
    }
    return name.text.starts_with("__") && !is_generated ? nullptr
                                                        : find_library_function(unit, name);
}

const Tag* find_tag(Unit& unit, std::string_view name, Span use) {
    for (Scope* scope : std::views::reverse(unit.at.scopes)) {
        if (const Tag* tag = find_in(scope->tags, name)) return tag;
    }
    if (!unit.library_scope.tags.contains(name))
        take_in(unit, library::definition_of_tag(name), use);
    return find_in(unit.library_scope.tags, name);
}

std::optional<VariableId> monitor_named_by(Unit& unit, const ast::Expr& written) {
    if (!is_still(unit, written, ExprKind::Identifier)) return std::nullopt;
    const auto* id = std::get_if<VariableId>(find_value(unit, written.name));
    return id != nullptr && unit.monitor_scopes.contains(*id) ? std::optional(*id) : std::nullopt;
}

Expr use_of(Unit& unit, const ast::Name& name, const Meaning& meaning) {
    const Span span = name.span;
    const DataType* pointer = unit.types.of(Scalar::Pointer);
    if (const auto* constant = std::get_if<NamedConstant>(&meaning)) {
        return {checked::Constant{constant->value, constant->declaration}, span, constant->type,
                name.text};
    }
    if (const auto* id = std::get_if<VariableId>(&meaning)) {
        const Variable& variable = unit.program.variable(*id);
        const DataType* type = variable.declared;
        if (variable.length() > 0 && !(variable.is_array && type->inner->is_aggregate()))
            return {checked::Shared{*id}, span, type, name.text};
        const Word address = unit.storage.address_of(*id, span, !unit.at.is_unevaluated);
        return {checked::Indirect{make_constant(address, span, pointer)}, span, type, name.text};
    }
    if (const auto* site = std::get_if<SiteId>(&meaning)) {
        return {checked::Indirect{Expr{checked::OwnBlock{*site}, span, pointer}}, span,
                unit.program.site(*site).type, name.text};
    }
    if (std::holds_alternative<const DataType*>(meaning)) {
        throw SourceError(span, fmt::format("'{}' is a type, not a value", name.text),
                          "declare a variable of it");
    }
    Declaration* local = std::get<Declaration*>(meaning);
    if (!unit.at.is_unevaluated) {
        // It must exist before its own starting value is worked out.
        if (local == unit.at.initialising) local->is_addressed = true;
        capture(unit, *local);
    }
    return {checked::Local{local}, span, local->type, name.text};
}

Expr check_name(Unit& unit, const ast::Expr& identifier) {
    const std::string_view name = identifier.name.text;
    // With any brackets around it.
    const ast::Name use{name, identifier.span};
    if (const Meaning* meaning = find_value(unit, identifier.name, identifier.is_generated))
        return use_of(unit, use, *meaning);
    if (const auto truth = truth_named(name); truth && (unit.is_level() || name.front() > 'Z'))
        return use_of(unit, use, NamedConstant{Word{*truth}, unit.types.of(Scalar::Bool)});
    if (name == "nullptr")
        return use_of(unit, use, NamedConstant{0, unit.types.of(Scalar::Pointer)});
    if (unit.is_level() && name == "id")
        return {checked::ThreadIndex{}, use.span, unit.types.of(Scalar::Int), name};
    const bool is_ours = unit.is_level() && !builtins_named(name).empty() &&
                         !unit.file_scope.functions.contains(name);
    if (Callee* callee =
            is_ours ? nullptr : find_function(unit, identifier.name, identifier.is_generated))
        return pointer_to_function(unit, use, *callee);
    // A slide, or a file that counts on one header bringing in another.
    const std::span<const Token> constant = system_constant(name);
    if (constant.empty() || constant.front().is("{"))
        fail_unknown_name(unit, identifier.name, "int");
    return check_expression(unit, parse::parse_library_expression(constant, use.span, unit.texts));
}

Expr check_monitor_member(Unit& unit, VariableId monitor, const ast::Name& member, Span span) {
    const std::string& owner = unit.program.variable(monitor).name;
    const bool is_class = unit.storage.is_java_lock(monitor);
    Scope& scope = unit.monitor_scopes.at(monitor);
    const Meaning* meaning = find_in(scope.values, member.text);
    if (meaning == nullptr) {
        std::vector<std::string_view> known;
        known.reserve(scope.values.size() + scope.functions.size());
        for (const auto& entry : scope.values) known.push_back(entry.first);
        for (const auto& entry : scope.functions) known.push_back(entry.first);
        throw SourceError(
            member.span,
            fmt::format("{} {} has no '{}'", is_class ? "class" : "monitor", owner, member.text),
            did_you_mean(member.text, known, "declare it inside the monitor"));
    }
    if (!unit.at.is_observing && unit.at.monitor != monitor && !is_class &&
        !std::holds_alternative<NamedConstant>(*meaning)) {
        throw SourceError(span, fmt::format("'{}' is private to monitor {}", member.text, owner),
                          "reach it through one of the monitor's functions");
    }
    return use_of(unit, {member.text, span}, *meaning);
}

}  // namespace interleave::lang::check
