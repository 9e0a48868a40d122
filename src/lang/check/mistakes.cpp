#include "lang/check/mistakes.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>
#include <vector>

#include "lang/library/library.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/foreign_names.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {

void fail_redeclared(const ast::Name& name) {
    throw SourceError(name.span, fmt::format("'{}' is already declared", name.text),
                      "give one of them another name");
}

void fail_unknown_name(const Unit& unit, const ast::Name& unknown, std::string_view kind) {
    const std::string_view name = unknown.text;
    if (const std::optional<std::string> reason = why_unsupported(name); reason && !unit.is_level())
        throw SourceError(unknown.span, *reason, "leave that part out");
    if (unit.is_level() && lists("System Thread Console", name)) {
        throw SourceError(unknown.span, fmt::format("the class '{}' is not supported", name),
                          "print with printf(...), and pause with usleep(n)");
    }
    std::vector<std::string_view> known = unit.file.macro_names;
    known.insert(known.end(), {"true", "false"});
    for (const Scope* scope : unit.at.scopes) {
        for (const auto& entry : scope->values) known.push_back(entry.first);
        for (const auto& entry : scope->functions) {
            if (!unit.is_level()) known.push_back(entry.first);
        }
    }
    std::string suggestion =
        did_you_mean(name, known, fmt::format("declare it first: {} {};", kind, name));
    if (unit.is_level() && !builtins_named(name).empty())
        suggestion = fmt::format("to call it, write {}()", name);
    if (unit.is_level() && lists("critical reading atomic transaction", name))
        suggestion = fmt::format("it takes a block: {} {{ ... }}", name);
    for (const auto& [monitor, scope] : unit.monitor_scopes) {
        if (!scope.values.contains(name)) continue;
        const std::string& owner = unit.program.variable(monitor).name;
        suggestion =
            unit.at.is_observing || unit.storage.is_java_lock(monitor)
                ? fmt::format("did you mean '{}.{}'?", owner, name)
                : fmt::format("it belongs to monitor {}; use it in a function there", owner);
    }
    throw SourceError(unknown.span, fmt::format("unknown name '{}'", name), suggestion);
}

void fail_unknown_function(const Unit& unit, const ast::Name& name) {
    std::vector<std::string_view> known =
        unit.is_level() ? builtin_names() : library::function_names();
    for (const Scope* scope : unit.at.scopes) {
        for (const auto& entry : scope->functions) known.push_back(entry.first);
    }
    known.insert(known.end(), {"while", "if"});
    // Only the author knows whether it does something, and an empty stand-in would hide that.
    std::string suggestion(unit.is_level() ? advice_on_function(name.text) : "");
    if (suggestion.empty()) {
        suggestion = did_you_mistype(name.text, known,
                                     "define it, with a body that does what it stands for");
    }
    for (const auto& [monitor, scope] : unit.monitor_scopes) {
        if (!scope.functions.contains(name.text)) continue;
        suggestion =
            fmt::format("did you mean '{}.{}'?", unit.program.variable(monitor).name, name.text);
    }
    throw SourceError(name.span, fmt::format("unknown function '{}'", name.text), suggestion);
}

void fail_whole_array(std::string_view text, Span span) {
    throw SourceError(span, fmt::format("'{}' is an array", text),
                      fmt::format("choose an element: {}[0]", text));
}

void fail_not_function(std::string_view text, Span span) {
    throw SourceError(span, fmt::format("'{}' is not a function", text), "remove the parentheses");
}

void fail_argument_count(std::string_view name, Span span, std::size_t wanted, std::size_t given,
                         std::string suggestion) {
    throw SourceError(
        span, fmt::format("'{}' takes {}, not {}", name, counted(wanted, "argument"), given),
        std::move(suggestion));
}

}  // namespace interleave::lang::check
