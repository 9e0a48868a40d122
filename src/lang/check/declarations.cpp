#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {
namespace {

[[noreturn]] void fail_redeclared(const ast::Name& name) {
    throw SourceError(name.span, fmt::format("'{}' is already declared", name.text),
                      "give one of them another name");
}

bool same_signature(const ast::Function& a, const ast::Function& b) {
    return a.result == b.result && a.parameters.size() == b.parameters.size();
}

}  // namespace

void Checker::declare(const ast::Name& name, Meaning meaning) {
    if (!scopes_.back()->values.emplace(name.text, meaning).second) fail_redeclared(name);
}

Word Checker::check_constant(ast::Expr& expr, std::optional<Word> thread_index) {
    check_value(expr);
    if (const auto value = constant_value(expr, thread_index)) return *value;
    throw SourceError(expr.span, "this must be a constant",
                      "use numbers and constants declared above, and do not divide by zero");
}

Word Checker::check_count(ast::Expr& expr, std::string_view what, std::size_t most) {
    const Word count = check_constant(expr);
    if (count < 1 || static_cast<std::size_t>(count) > most) {
        throw SourceError(expr.span, fmt::format("{} cannot be {}", what, count),
                          fmt::format("use 1 to {}", most));
    }
    return count;
}

void Checker::measure(ast::Declaration& declaration) {
    const std::size_t given = declaration.initializers.size();
    if (declaration.size) {
        declaration.length = static_cast<std::uint32_t>(
            check_count(*declaration.size, "the size of an array", limits::kArrayLength));
    } else if (declaration.is_array) {
        if (!declaration.braced || given == 0) {
            throw SourceError(declaration.name.span, "this array needs a size",
                              fmt::format("write {}[2]", declaration.name.text));
        }
        declaration.length = static_cast<std::uint32_t>(std::min(given, limits::kArrayLength));
    }
    if (given > declaration.length) {
        throw SourceError(declaration.initializers[declaration.length].span,
                          fmt::format("'{}' has room for {}, but is given {} values",
                                      declaration.name.text, declaration.length, given),
                          "remove the extra values, or make the array larger");
    }
    if (declaration.qualifiers.is_const && given == 0) {
        throw SourceError(declaration.name.span, "a constant needs a value",
                          fmt::format("write {} = 1", declaration.name.text));
    }
}

std::vector<Word> Checker::initial_values(ast::Declaration& declaration) {
    const std::string_view type = name_of(declaration.type);
    const std::optional<Start>& range = row_of(declaration.type).start;
    std::vector<Word> values;
    for (ast::Expr& expr : declaration.initializers) {
        if (!range) {
            throw SourceError(expr.span, fmt::format("a {} takes no starting value", type),
                              "remove the value");
        }
        const Word value = check_constant(expr);
        if (value < range->least || value > range->most) {
            throw SourceError(expr.span, fmt::format("this {} cannot start at {}", type, value),
                              fmt::format("use {} to {}", range->least, range->most));
        }
        values.push_back(declaration.type == Type::Bool ? Word{value != 0} : value);
    }
    const bool fills = !declaration.braced && !values.empty();
    if (range && !range->needed_as.empty() && !fills && values.size() < declaration.length) {
        throw SourceError(declaration.name.span,
                          fmt::format("a {} needs {}", type, range->needed_as),
                          fmt::format("write {} = 2", declaration.name.text));
    }
    const Word rest = fills ? values.front() : 0;
    values.resize(declaration.length, rest);
    return values;
}

void Checker::declare_shared(ast::Declaration& declaration, bool is_local) {
    measure(declaration);
    Variable variable;
    variable.initial = initial_values(declaration);
    if (declaration.qualifiers.is_const && !declaration.is_array) {
        return declare(declaration.name, Constant{variable.initial.front(), declaration.type});
    }
    shared_cells_ += declaration.length;
    if (shared_cells_ > limits::kSharedCells) {
        throw SourceError(declaration.name.span,
                          fmt::format("shared memory would exceed {} cells", limits::kSharedCells),
                          "use smaller arrays");
    }
    variable.name = declaration.name.text;
    variable.type = declaration.type;
    variable.qualifiers = declaration.qualifiers;
    variable.is_array = declaration.is_array;
    variable.span = declaration.name.span;
    variable.is_local = is_local;
    // Names tell variables apart in traces and repairs.
    for (int count = 2; is_local && program_.find_variable(variable.name); ++count)
        variable.name = fmt::format("{}#{}", declaration.name.text, count);
    // In a monitor's function, a static object is no part of the monitor.
    if (monitor_ && !is_local) {
        variable.monitor = monitor_;
        variable.name = program_.variable(*monitor_).name + "." + variable.name;
        variable.discipline = program_.variable(*monitor_).discipline;
    }
    declare(declaration.name, id_at<VariableId>(program_.variables.size()));
    program_.variables.push_back(std::move(variable));
}

void Checker::declare_function(ast::Function& function) {
    if (!function.body && !monitor_) {
        const ForeignFunction* foreign = foreign_function_named(function.name.text);
        if (prototype_declares_builtin(function.name.text) ||
            (foreign != nullptr && !foreign->is_harmless))
            return;
    }
    function.monitor = monitor_;
    const auto [entry, is_new] = scopes_.back()->functions.emplace(function.name.text, &function);
    if (is_new) return;
    // A prototype may stand beside the definition, as in C.
    if ((entry->second->body && function.body) || !same_signature(*entry->second, function)) {
        fail_redeclared(function.name);
    }
    if (function.body) entry->second = &function;
}

void Checker::declare_members(ast::Members& members) {
    for (ast::Function& function : members.functions) declare_function(function);
    for (ast::Declaration& declaration : members.declarations) declare_shared(declaration, false);
}

void Checker::declare_monitor(ast::Monitor& monitor) {
    const auto id = id_at<VariableId>(program_.variables.size());
    declare(monitor.name, id);
    Variable& variable = program_.variables.emplace_back();
    variable.name = monitor.name.text;
    variable.type = Type::Monitor;
    variable.initial = {0};
    variable.discipline = monitor.discipline;
    variable.span = monitor.name.span;

    monitor_ = id;
    scopes_.push_back(&monitor_scopes_[id]);
    declare_members(monitor.members);
    scopes_.pop_back();
    monitor_.reset();
}

void Checker::declare_threads(ast::Thread& thread) {
    for (const ast::Thread* earlier = file_.threads.data(); earlier != &thread; ++earlier) {
        if (earlier->name.text == thread.name.text) fail_redeclared(thread.name);
    }
    if (thread.count) {
        thread.instances = static_cast<std::size_t>(
            check_count(*thread.count, "the number of threads", limits::kThreads));
    }
    thread.first = program_.threads.size();
    if (thread.first + thread.instances > limits::kThreads) {
        throw SourceError(thread.name.span,
                          fmt::format("the program has more than {} threads", limits::kThreads),
                          "use fewer");
    }
    for (std::size_t i = 0; i < thread.instances; ++i) {
        Thread& instance = program_.threads.emplace_back();
        instance.name =
            thread.count ? fmt::format("{}[{}]", thread.name.text, i) : thread.name.text;
        instance.is_daemon = thread.is_daemon;
        if (thread.priority) {
            ast::Expr priority = *thread.priority;
            instance.priority = check_constant(priority, static_cast<Word>(i));
        }
    }
}

void Checker::declare_handler(ast::Thread& thread) {
    Handler handler;
    if (thread.times) handler.times = check_count(*thread.times, "the number of firings", 1000);
    std::size_t first = 0;
    std::size_t end = program_.threads.size();
    if (thread.host) {
        ast::Expr& host = *thread.host;
        resolve_thread(host, true);
        first = static_cast<std::size_t>(host.value);
        end = first + host.extent;
        if (!host.operands.empty()) {
            const std::optional<Word> index = constant_value(host.operands.front());
            first = index && *index >= 0 ? first + static_cast<std::size_t>(*index) : end;
            end = std::min(end, first + 1);
        }
    }
    for (const ast::Thread& other : file_.threads) {
        for (std::size_t i = other.first; i < other.first + other.instances; ++i) {
            if (!other.is_handler && i >= first && i < end)
                handler.hosts.push_back(id_at<ThreadId>(i));
        }
    }
    if (handler.hosts.empty()) {
        throw SourceError(thread.host ? thread.host->span : thread.name.span,
                          "this handler has no thread to interrupt", "name a thread after 'on'");
    }
    program_.threads[thread.first].handler = std::move(handler);
}

}  // namespace interleave::lang
