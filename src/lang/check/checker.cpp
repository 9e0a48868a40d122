#include "lang/check/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang {

using ast::ExprKind;

void Checker::check() {
    if (program_.dialect == Dialect::C) {
        program_.has_settings = true;
        program_.strictness = {true, true, true, true};
    }
    declare_members(file_.members);
    for (ast::Monitor& monitor : file_.monitors) declare_monitor(monitor);
    for (ast::Thread& thread : file_.threads) declare_threads(thread);
    for (ast::Thread& thread : file_.threads) {
        if (thread.is_handler) declare_handler(thread);
    }

    check_members(file_.members);
    for (ast::Monitor& monitor : file_.monitors) {
        at_.monitor = std::get<VariableId>(file_scope_.values.at(monitor.name.text));
        at_.scopes.push_back(&monitor_scopes_.at(*at_.monitor));
        check_members(monitor.members);
        at_.scopes.pop_back();
    }
    at_.monitor.reset();
    for (ast::Thread& thread : file_.threads) check_body(thread.body);
    at_.is_observing = true;
    if (file_.final_block) check_body(*file_.final_block);
    at_.is_observing = false;
    find_set_up();
    assume_sizes();

    at_ = {{&library_scope_}, true};
    while (!unchecked_.empty()) {
        ast::Function* function = unchecked_.back();
        unchecked_.pop_back();
        check_function(*function);
    }
}

void Checker::complain(Span span, const std::string& message, const std::string& suggestion) {
    if (is_level()) throw SourceError(span, message, suggestion);
    if (!at_.in_library) file_.warnings.push_back({span, message + "; " + suggestion});
}

void Checker::declare_members(ast::Members& members) {
    for (ast::Function& function : members.functions) declare_function(function);
    for (ast::Declaration& declaration : members.declarations)
        check_declaration(declaration, false);
    for (ast::Function& function : members.functions) {
        const ast::Function* chosen = at_.scopes.back()->functions.at(function.name.text);
        const DataType& own = *type_of(function);
        const DataType& other = *type_of(*at_.scopes.back()->functions.at(function.name.text));
        const bool agree = own.inner->kind == other.inner->kind &&
                           (own.parameters.size() == other.parameters.size() ||
                            !own.has_prototype || !other.has_prototype);
        if (agree || chosen == &function) continue;
        throw SourceError(function.name.span,
                          fmt::format("'{}' is declared otherwise on {}", function.name.text,
                                      program_.line_text(chosen->span)),
                          "make the two agree");
    }
}

void Checker::check_members(ast::Members& members) {
    for (ast::Function& function : members.functions) check_function(function);
    at_.is_observing = true;
    for (ast::Property& property : members.invariants) check_test(property.condition);
    for (ast::Property& property : members.possibles) check_test(property.condition);
    at_.is_observing = false;
}

void Checker::find_set_up() {
    const auto call_first = [&](ast::Function* function) {
        if (!function->body || called_.contains(function)) return;
        ast::Expr call = ast::make_named(ExprKind::FunctionCall, function->name);
        call.function = function;
        call.type = types_.nothing();
        for (const DataType* parameter : type_of(*function)->parameters)
            call.operands.push_back(ast::make_constant(0, call.span, parameter));
        file_.set_up.push_back(ast::make_evaluation(std::move(call)));
    };
    for (ast::Stmt& statement : file_.set_up) check_body(statement);
    for (ast::Monitor& monitor : file_.monitors) {
        for (ast::Function& function : monitor.members.functions) {
            const bool constructs = monitor.is_class && function.name.text == monitor.class_name;
            if (constructs && !function.parameters().empty()) {
                throw SourceError(function.name.span,
                                  "a constructor with parameters is not supported",
                                  "give the fields their values where they are declared");
            }
            if (constructs || function.name.text == "initialization_code") call_first(&function);
        }
    }
    const auto main = file_scope_.functions.find("main");
    const bool has_main = main != file_scope_.functions.end() && main->second->body;
    if (!program_.threads.empty()) {
        if (has_main) call_first(main->second);
    } else if (has_main) {
        declare_main(*main->second);
    } else if (is_level()) {
        throw SourceError({}, "the program has no threads", "add one: thread Name { ... }");
    } else {
        throw SourceError({}, "the program has no 'main'", "open the file that has it");
    }
}

void Checker::declare_main(const ast::Function& main) {
    file_.main = &main;
    program_.threads.emplace_back().name = "main";
    const std::vector<const DataType*>& parameters = main.type->parameters;
    if (parameters.empty()) return;
    std::vector<std::string> words = environment_.arguments;
    words.insert(words.begin(), "./a.out");
    const DataType* letter = types_.of(Scalar::Char);
    const auto count = static_cast<std::uint32_t>(words.size());
    Site list{Site::Kind::Global, "argv", types_.array_of(types_.pointer_to(letter), count + 1),
              main.name.span};
    list.is_hidden = true;
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto length = static_cast<std::uint32_t>(words[i].size());
        Site text{Site::Kind::Global, fmt::format("argv[{}]", i),
                  types_.array_of(letter, length + 1), main.name.span};
        text.is_hidden = true;
        for (std::uint32_t at = 0; at < length; ++at)
            text.fills.push_back({at, Scalar::Char, static_cast<signed char>(words[i][at])});
        list.fills.push_back({8 * i, Scalar::Pointer, pointer_to(block_at(add_site(text)))});
    }
    const BlockId argv = block_at(add_site(list));
    // The environment is empty, so it is the null at the end of the arguments.
    const std::array<Word, 3> values{count, pointer_to(argv), pointer_to(argv, Word{8} * count)};
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (i >= values.size() || !parameters[i]->is_scalar()) {
            throw SourceError(main.name.span, "these are not the parameters of 'main'",
                              "write main(int argc, char *argv[])");
        }
        file_.main_arguments.push_back(
            ast::make_constant(values[i], main.name.span, parameters[i]));
    }
}

void Checker::declare_monitor(ast::Monitor& monitor) {
    const auto id = id_at<VariableId>(program_.variables.size());
    declare(monitor.name, id);
    Variable& variable = program_.variables.emplace_back();
    variable.name = monitor.name.text;
    variable.type = monitor.is_class ? Type::RecursiveMutex : Type::Monitor;
    variable.declared = types_.of(variable.type);
    variable.initial = {0};
    variable.discipline = monitor.discipline;
    variable.span = monitor.name.span;

    at_.monitor = id;
    at_.scopes.push_back(&monitor_scopes_[id]);
    if (monitor.is_class) {
        declare({"this", monitor.name.span}, id);
        java_locks_[id];
    }
    declare_members(monitor.members);
    at_.scopes.pop_back();
    at_.monitor.reset();
}

void Checker::declare_threads(ast::Thread& thread) {
    for (const ast::Thread* earlier = file_.threads.data(); earlier != &thread; ++earlier) {
        if (earlier->name.text != thread.name.text) continue;
        throw SourceError(thread.name.span,
                          fmt::format("'{}' is already declared", thread.name.text),
                          "give one of them another name");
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
            first = index && *index >= 0 && std::cmp_less(*index, end)
                        ? first + static_cast<std::size_t>(*index)
                        : end;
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
