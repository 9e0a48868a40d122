#include <fmt/format.h>
#include <fmt/ranges.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

const Checker::Meaning* Checker::find_value(std::string_view name) const {
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
        const auto found = (*scope)->values.find(name);
        if (found != (*scope)->values.end()) return &found->second;
    }
    return nullptr;
}

std::optional<VariableId> Checker::monitor_named_by(const Expr& expr) const {
    if (expr.kind != ExprKind::Identifier) return std::nullopt;
    const auto* id = std::get_if<VariableId>(find_value(expr.name.text));
    if (id == nullptr || program_.variable(*id).type != Type::Monitor) return std::nullopt;
    return *id;
}

void Checker::bind(Expr& expr, const Meaning& meaning) {
    expr.operands.clear();
    if (const auto* constant = std::get_if<Constant>(&meaning)) {
        expr.kind = ExprKind::Constant;
        expr.value = constant->value;
        expr.type = constant->type;
    } else if (const auto* id = std::get_if<VariableId>(&meaning)) {
        expr.kind = ExprKind::Shared;
        expr.variable = *id;
        expr.type = program_.variable(*id).type;
    } else {
        expr.kind = ExprKind::Local;
        expr.local = std::get<const ast::Declaration*>(meaning);
        expr.type = expr.local->type;
    }
}

void Checker::resolve_name(Expr& expr) {
    const std::string_view name = expr.name.text;
    if (const Meaning* meaning = find_value(name)) return bind(expr, *meaning);
    if (const auto truth = truth_named(name)) return bind(expr, Constant{Word{*truth}, Type::Bool});
    if (name == "id") {
        expr.kind = ExprKind::ThreadIndex;
        return;
    }
    fail_unknown_name(expr.name, "int");
}

void Checker::fail_unknown_name(const ast::Name& unknown, std::string_view kind) const {
    const std::string_view name = unknown.text;
    std::vector<std::string_view> known = file_.macro_names;
    known.insert(known.end(), {"true", "false"});
    for (const Scope* scope : scopes_) {
        for (const auto& entry : scope->values) known.push_back(entry.first);
    }
    std::string suggestion =
        did_you_mean(name, known, fmt::format("declare it first: {} {};", kind, name));
    if (find_function(name) != nullptr || !builtins_named(name).empty()) {
        suggestion = fmt::format("to call it, write {}()", name);
    }
    if (name == "critical" || name == "reading" || name == "atomic" || name == "transaction")
        suggestion = fmt::format("it takes a block: {} {{ ... }}", name);
    for (const auto& [monitor, scope] : monitor_scopes_) {
        if (!scope.values.contains(name)) continue;
        const std::string& owner = program_.variable(monitor).name;
        suggestion =
            observing_ ? fmt::format("did you mean '{}.{}'?", owner, name)
                       : fmt::format("it belongs to monitor {}; use it in a function there", owner);
    }
    throw SourceError(unknown.span, fmt::format("unknown name '{}'", name), suggestion);
}

void Checker::resolve_member(Expr& expr) {
    const VariableId monitor = *monitor_named_by(expr.operands.front());
    const std::string& owner = program_.variable(monitor).name;
    const Scope& scope = monitor_scopes_.at(monitor);
    const auto member = scope.values.find(expr.name.text);
    if (member == scope.values.end()) {
        std::vector<std::string_view> known;
        for (const auto& entry : scope.values) known.push_back(entry.first);
        for (const auto& entry : scope.functions) known.push_back(entry.first);
        throw SourceError(expr.name.span,
                          fmt::format("monitor {} has no '{}'", owner, expr.name.text),
                          did_you_mean(expr.name.text, known, "declare it inside the monitor"));
    }
    if (!observing_ && monitor_ != monitor && !std::holds_alternative<Constant>(member->second)) {
        throw SourceError(expr.span,
                          fmt::format("'{}' is private to monitor {}", expr.name.text, owner),
                          "reach it through one of the monitor's functions");
    }
    bind(expr, member->second);
}

void Checker::resolve_place(Expr& expr) {
    std::optional<Expr> index;
    if (expr.kind == ExprKind::Index) {
        index = std::move(expr.operands[1]);
        Expr array = std::move(expr.operands[0]);
        array.span = expr.span;
        expr = std::move(array);
    }
    if (expr.kind == ExprKind::Identifier) {
        resolve_name(expr);
    } else if (expr.kind == ExprKind::Member && monitor_named_by(expr.operands.front())) {
        resolve_member(expr);
    } else {
        throw SourceError(expr.span, "expected a variable here",
                          "write a name, or one element of an array");
    }
    const bool is_array = expr.kind == ExprKind::Shared
                              ? program_.variable(expr.variable).is_array
                              : expr.local != nullptr && expr.local->is_array;
    if (is_array && !index) {
        throw SourceError(expr.span, fmt::format("'{}' is an array", expr.name.text),
                          fmt::format("choose an element: {}[0]", expr.name.text));
    }
    if (!index) return;
    if (!is_array) {
        throw SourceError(expr.span, fmt::format("'{}' is not an array", expr.name.text),
                          "remove the index, or declare it with a size");
    }
    check_value(*index);
    expr.operands.push_back(std::move(*index));
}

void Checker::check_assignable(Expr& expr) {
    resolve_place(expr);
    const bool read_only = expr.kind == ExprKind::Shared
                               ? program_.variable(expr.variable).qualifiers.is_const
                               : expr.local == nullptr || expr.local->qualifiers.is_const;
    if (read_only) {
        throw SourceError(expr.span, fmt::format("'{}' is a constant", expr.name.text),
                          "copy it into a variable, and change that");
    }
}

namespace {

void reject_object(const Expr& expr) {
    if (!is_object(expr.type)) return;
    throw SourceError(
        expr.span, fmt::format("the {} '{}' is not a number", name_of(expr.type), expr.name.text),
        expr.type == Type::Monitor
            ? fmt::format("call one of its functions: {}.name()", expr.name.text)
            : fmt::format("its operations are {}", fmt::join(operations_on(expr.type), ", ")));
}

}  // namespace

void Checker::check_value(Expr& expr) {
    check_expression(expr);
    if (expr.type != Type::Void) return;
    throw SourceError(expr.span, "this gives no value", "make it a statement of its own");
}

void Checker::check_expression(Expr& expr) {
    std::vector<Expr>& operands = expr.operands;
    switch (expr.kind) {
        case ExprKind::Member:
            if (const auto monitor = monitor_named_by(operands.front());
                !monitor || monitor_scopes_.at(*monitor).functions.contains(expr.name.text)) {
                expr.kind = ExprKind::MethodCall;
                return check_call(expr);
            }
            [[fallthrough]];
        case ExprKind::Identifier:
        case ExprKind::Index: resolve_place(expr); return reject_object(expr);
        case ExprKind::Call:
        case ExprKind::MethodCall: return check_call(expr);
        case ExprKind::AddressOf:
            throw SourceError(expr.span,
                              "'&' belongs only before an object or an atomic's variable",
                              "remove it; arguments are passed by value");
        case ExprKind::Assign:
        case ExprKind::Postfix:
            check_assignable(operands[0]);
            reject_object(operands[0]);
            check_value(operands[1]);
            expr.type = operands[0].type;
            return;
        case ExprKind::Comma:
            for (Expr& operand : operands) check_expression(operand);
            expr.type = operands[1].type;
            return;
        case ExprKind::Conditional:
            for (Expr& operand : operands) check_value(operand);
            expr.type = operands[1].type == operands[2].type ? operands[1].type : Type::Int;
            return;
        case ExprKind::Ordering:
        case ExprKind::Unary:
        case ExprKind::Binary:
            for (Expr& operand : operands) check_value(operand);
            expr.type = gives_bool(expr.operation) ? Type::Bool : Type::Int;
            return;
        default: return;
    }
}

}  // namespace interleave::lang
