// The parts of a file.

#include "lang/check/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/builtins.hpp"
#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/check/real_sizes.hpp"
#include "lang/check/statements.hpp"
#include "lang/check/types.hpp"
#include "lang/thread_limit.hpp"

namespace interleave::lang::check {
namespace {

struct DeclaredMonitor {
    const ast::Monitor& written;
    VariableId id;
    std::vector<Callee*> functions;
};

Word check_count(Unit& unit, const ast::Expr& written, std::string_view what, std::size_t most) {
    const Expr number = check_integer(unit, written);
    const Word count = as_constant(number);
    if (count < 1 || std::cmp_greater(count, most)) {
        throw SourceError(number.span, fmt::format("{} cannot be {}", what, count),
                          fmt::format("use 1 to {}", most));
    }
    return count;
}

DeclaredMonitor declare_monitor(Unit& unit, const ast::Monitor& monitor) {
    const VariableId id = unit.storage.add_object(
        std::string(monitor.name.text), monitor.is_class ? Type::RecursiveMutex : Type::Monitor,
        monitor.name.span);
    unit.program.variables.back().discipline = monitor.discipline;
    declare(unit, monitor.name, id);

    const ScopedValue inside(unit.at.monitor, id);
    const InnerScope scope(unit, &unit.monitor_scopes[id]);
    if (monitor.is_class) {
        declare(unit, {"this", monitor.name.span}, id);
        unit.storage.add_java_lock(id);
    }
    return {monitor, id,
            declare_members(unit, monitor.members, unit.result.monitors.emplace_back())};
}

void declare_threads(Unit& unit, const ast::Thread& thread) {
    if (std::ranges::contains(unit.result.threads, thread.name.text, &checked::Thread::name))
        fail_redeclared(thread.name);
    const auto instances = static_cast<std::size_t>(
        thread.count ? check_count(unit, *thread.count, "the number of threads", limits::kThreads)
                     : 1);
    const std::size_t first = unit.program.threads.size();
    require_room_for_threads(first + instances, thread.name.span);
    unit.result.threads.push_back({thread.name.text, thread.span, first, instances});
    for (std::size_t i = 0; i < instances; ++i) {
        Thread& instance = unit.program.threads.emplace_back();
        instance.name =
            thread.count ? fmt::format("{}[{}]", thread.name.text, i) : thread.name.text;
        instance.is_daemon = thread.is_daemon;
        if (thread.priority)
            instance.priority =
                as_constant(check_value(unit, *thread.priority), static_cast<Word>(i));
    }
}

Handler check_handler(Unit& unit, const ast::Thread& thread) {
    Handler handler;
    if (thread.times)
        handler.times = check_count(unit, *thread.times, "the number of firings", 1000);
    std::size_t first = 0;
    std::size_t end = unit.program.threads.size();
    if (thread.host) {
        const checked::ThreadName host = check_thread_name(unit, *thread.host, true);
        first = host.first;
        end = first + host.count;
        if (host.index) {
            const std::optional<Word> index = constant_value(*host.index);
            first = index && *index >= 0 && std::cmp_less(*index, end)
                        ? first + static_cast<std::size_t>(*index)
                        : end;
            end = std::min(end, first + 1);
        }
    }
    for (const auto& [written, other] : std::views::zip(unit.file.threads, unit.result.threads)) {
        for (std::size_t i = other.first; i < other.first + other.instances; ++i) {
            if (!written.is_handler && i >= first && i < end)
                handler.hosts.push_back(id_at<ThreadId>(i));
        }
    }
    if (handler.hosts.empty()) {
        throw SourceError(thread.host ? thread.host->span : thread.name.span,
                          "this handler has no thread to interrupt", "name a thread after 'on'");
    }
    return handler;
}

void check_members(Unit& unit, const ast::Members& written, std::span<Callee* const> functions,
                   checked::Members& into) {
    for (Callee* function : functions) check_function(unit, *function);
    const ScopedValue observing(unit.at.is_observing, true);
    for (const ast::Property& property : written.invariants)
        into.invariants.push_back({check_test(unit, property.condition), property.span});
    for (const ast::Property& property : written.possibles)
        into.possibles.push_back({check_test(unit, property.condition), property.span});
}

void call_in_set_up(Unit& unit, Callee& callee) {
    if (!callee.written.body || callee.is_used) return;
    const auto& [name, span] = callee.written.name;
    checked::FunctionCall call{&callee.function, {}};
    for (const DataType* parameter : type_of(unit, callee)->parameters)
        call.arguments.push_back(make_constant(0, span, parameter));
    unit.result.set_up.push_back(
        {checked::Evaluate{{std::move(call), span, unit.types.nothing(), name}}, span, span});
}

void set_up_monitor(Unit& unit, const DeclaredMonitor& monitor) {
    for (Callee* callee : monitor.functions) {
        const ast::Name& name = callee->written.name;
        const bool constructs = monitor.written.is_class && name.text == monitor.written.class_name;
        if (constructs && !callee->written.parameters().empty()) {
            throw SourceError(name.span, "a constructor with parameters is not supported",
                              "give the fields their values where they are declared");
        }
        if (constructs || name.text == "initialization_code") call_in_set_up(unit, *callee);
    }
}

void declare_main(Unit& unit, const checked::Function& main) {
    unit.result.main = &main;
    unit.program.threads.emplace_back().name = "main";
    const std::vector<const DataType*>& parameters = main.type->parameters;
    if (parameters.empty()) return;
    std::vector<std::string> words = unit.environment.arguments;
    words.insert(words.begin(), "./a.out");
    DataTypes& types = unit.types;
    const DataType* letter = types.of(Scalar::Char);
    const auto count = static_cast<std::uint32_t>(words.size());
    Site list{Site::Kind::Global, "argv", types.array_of(types.pointer_to(letter), count + 1),
              main.name_span};
    list.is_hidden = true;
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto length = static_cast<std::uint32_t>(words[i].size());
        Site text{Site::Kind::Global, fmt::format("argv[{}]", i),
                  types.array_of(letter, length + 1), main.name_span};
        text.is_hidden = true;
        for (std::uint32_t at = 0; at < length; ++at)
            text.fills.push_back({at, Scalar::Char, static_cast<signed char>(words[i][at])});
        list.fills.push_back(
            {8 * i, Scalar::Pointer, pointer_to(block_at(unit.storage.add_site(text)))});
    }
    const BlockId argv = block_at(unit.storage.add_site(list));
    // The environment is empty, so it is the null at the end of the arguments.
    const std::array<Word, 3> values{count, pointer_to(argv), pointer_to(argv, Word{8} * count)};
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (i >= values.size() || !parameters[i]->is_scalar()) {
            throw SourceError(main.name_span, "these are not the parameters of 'main'",
                              "write main(int argc, char *argv[])");
        }
        unit.result.main_arguments.push_back(
            make_constant(values[i], main.name_span, parameters[i]));
    }
}

/// Among declared threads `main` is set-up code. With none, it is the first.
void place_main(Unit& unit) {
    const auto main = unit.file_scope.functions.find("main");
    const bool has_main = main != unit.file_scope.functions.end() && main->second->written.body;
    if (!unit.program.threads.empty()) {
        if (has_main) call_in_set_up(unit, *main->second);
    } else if (has_main) {
        declare_main(unit, main->second->function);
    } else if (unit.is_level()) {
        throw SourceError({}, "the program has no threads", "add one: thread Name { ... }");
    } else {
        throw SourceError({}, "the program has no 'main'", "open the file that has it");
    }
}

/// Each body may take in more.
void check_library(Unit& unit) {
    unit.at = {{&unit.library_scope}, true};
    while (!unit.unchecked.empty()) {
        Callee* callee = unit.unchecked.back();
        unit.unchecked.pop_back();
        check_function(unit, *callee);
    }
}

}  // namespace

checked::File check_file(const ast::File& file, const Environment& environment, ast::Texts& texts,
                         Program& program) {
    if (program.dialect == Dialect::C) {
        program.has_settings = true;
        program.strictness = {true, true, true, true};
    }
    Unit unit{file, environment, texts, program};
    checked::File& result = unit.result;
    result.warnings = file.warnings;

    const std::vector<Callee*> functions = declare_members(unit, file.members, result.members);
    std::vector<DeclaredMonitor> monitors;
    monitors.reserve(file.monitors.size());
    for (const ast::Monitor& monitor : file.monitors)
        monitors.push_back(declare_monitor(unit, monitor));
    for (const ast::Thread& thread : file.threads) declare_threads(unit, thread);
    for (const auto& [written, thread] : std::views::zip(file.threads, result.threads)) {
        if (written.is_handler)
            program.threads[thread.first].handler = check_handler(unit, written);
    }

    check_members(unit, file.members, functions, result.members);
    for (auto&& [monitor, members] : std::views::zip(monitors, result.monitors)) {
        const ScopedValue inside(unit.at.monitor, monitor.id);
        const InnerScope scope(unit, &unit.monitor_scopes.at(monitor.id));
        check_members(unit, monitor.written.members, monitor.functions, members);
    }
    for (auto&& [written, thread] : std::views::zip(file.threads, result.threads))
        thread.body = check_body(unit, written.body);
    if (file.final_block) {
        const ScopedValue observing(unit.at.is_observing, true);
        result.final_block = check_body(unit, *file.final_block);
        result.final_span = file.final_span;
    }
    for (const ast::Stmt& statement : file.set_up)
        result.set_up.push_back(check_body(unit, statement));
    for (const DeclaredMonitor& monitor : monitors) set_up_monitor(unit, monitor);
    place_main(unit);
    assume_sizes(unit);
    check_library(unit);
    return std::move(result);
}

}  // namespace interleave::lang::check
