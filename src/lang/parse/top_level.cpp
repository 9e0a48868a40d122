#include "lang/parse/top_level.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/declarations.hpp"
#include "lang/parse/expressions.hpp"
#include "lang/parse/generated.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/parse/specifiers.hpp"
#include "lang/parse/statements.hpp"
#include "lang/parse/textbook.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

std::optional<Discipline> discipline_named(std::string_view word) {
    if (word == "mesa") return Discipline::Mesa;
    if (word == "hoare") return Discipline::Hoare;
    if (word == "hansen") return Discipline::Hansen;
    return std::nullopt;
}

bool has_written_type(const ast::Declaration& parameter) {
    return parameter.written.base->span != Span{};
}

std::string advice_on_declaration(const Token& token, bool is_level) {
    if (token.is("}")) return "this '}' closes nothing; remove it";
    if (lists("using namespace class template", token.text) && !is_level)
        return "C++ is not supported; this must be C";
    if (!is_level)
        return did_you_mean(token.text, c_keywords(),
                            "a declaration starts with a type, and statements go in a function");
    std::vector<std::string_view> words = type_names();
    words.insert(words.end(), {"thread", "daemon", "monitor", "invariant", "possible", "final",
                               "interrupt", "const", "enum", "volatile", "hoare", "hansen"});
    return did_you_mean(token.text, words,
                        "a declaration starts with a type, and statements go inside thread "
                        "Name { ... }");
}

/// `int f(a, b) int a, b; { ... }`
void parse_old_style_parameters(Input& in, ast::Function& function) {
    std::vector<ast::Declaration>& parameters = function.written.derivations.back().parameters;
    // With typed parameters, it is a prototype that lacks its ';'.
    if (parameters.empty() || std::ranges::all_of(parameters, has_written_type))
        in.expect(";", "after the declaration");
    std::vector<ast::Declaration> typed;
    in.names.open_scope();
    parse_declaration(in, typed);
    in.names.close_scope();
    for (ast::Declaration& declared : typed) {
        const auto parameter = std::ranges::find_if(parameters, [&](const ast::Declaration& each) {
            return each.name.text == declared.name.text;
        });
        if (parameter == parameters.end() || declared.initializer)
            throw SourceError(declared.name.span,
                              fmt::format("'{}' is not a parameter", declared.name.text),
                              "look for a missing '{' or ';' above it");
        *parameter = std::move(declared);
    }
}

ast::Function parse_function(Input& in, const Prefix& prefix, ast::Declaration declared,
                             Span start) {
    ast::Function function;
    function.name = declared.name;
    function.written = std::move(declared.written);
    // In a level, functions and types are looked up apart.
    if (!in.is_level()) in.names.note(function.name.text, NameKind::Other);
    if (in.is_level() && in.accept("throws")) {
        while (in.at_name() || in.peek().is(",") || in.peek().is(".")) in.take();
    }
    while (!in.is_level() && at_declaration(in)) parse_old_style_parameters(in, function);
    in.function.returns_value = in.function.starts_va_list = false;
    if (!in.accept(";")) {
        in.function.name = function.name.text;
        in.names.open_scope();
        for (const ast::Declaration& parameter : function.parameters())
            in.names.note(parameter.name.text, NameKind::Variable);
        function.body = parse_block(in);
        in.names.close_scope();
    }
    function.span = start.through(in.previous_span());
    if (prefix.is_untyped && in.is_level() && !in.function.returns_value)
        function.written.base->kind = ast::Specifier::Kind::Void;
    ast::Derivation& signature = function.written.derivations.back();
    // `int f(a, b);` says no more than `int f();`.
    if (!in.is_level() && !function.body && !signature.parameters.empty() &&
        !signature.is_variadic && std::ranges::none_of(signature.parameters, has_written_type)) {
        signature.parameters.clear();
        signature.has_prototype = false;
    }
    function.packs_arguments = in.function.starts_va_list && signature.is_variadic;
    if (function.packs_arguments) {
        const Stmt packed = generate(in, "long *__arguments;", function.name.span, {});
        signature.parameters.push_back(packed.declarations.front());
    }
    if (prefix.is_synchronized && function.body) {
        if (!in.in_class) {
            throw SourceError(function.name.span, "only a method of a class can be synchronized",
                              "put it in class Name { ... }");
        }
        Stmt locked = ast::make_statement(StmtKind::Locked, function.name.span);
        locked.expr = ast::make_named(ExprKind::Identifier, {"this", function.name.span});
        locked.close = function.body->close;
        locked.children.push_back(std::move(*function.body));
        function.body = ast::make_statement(StmtKind::Block, function.name.span);
        function.body->close = locked.close;
        function.body->children.push_back(std::move(locked));
    }
    return function;
}

ast::Monitor parse_monitor(Input& in) {
    ast::Monitor monitor;
    if (const auto discipline = discipline_named(in.peek().text)) {
        monitor.discipline = *discipline;
        in.take();
    }
    in.expect("monitor", "after the discipline");
    monitor.name = in.expect_name("the monitor's name");
    const Span open = in.peek().span;
    in.expect("{", "after the monitor's name");
    while (!in.closes(open)) parse_member(in, monitor.members);
    return monitor;
}

ast::Thread parse_thread(Input& in) {
    ast::Thread thread;
    thread.is_handler = in.peek().is("interrupt");
    thread.is_daemon = in.peek().is("daemon");
    const Span start = in.take().span;
    if (thread.is_daemon) in.expect("thread", "after 'daemon'");
    thread.name = in.expect_name(thread.is_handler ? "the handler's name" : "the thread's name");
    if (thread.is_handler) {
        if (in.accept("on")) thread.host = parse_postfix(in, parse_primary(in));
        if (in.accept("times")) thread.times = parse_assignment(in);
    } else {
        if (in.accept("[")) {
            thread.count = parse_assignment(in);
            in.expect("]", "after the number of threads");
        }
        if (in.accept("priority")) thread.priority = parse_assignment(in);
    }
    if (in.peek().is("(")) {
        throw SourceError(in.peek().span, "a thread takes no parameters",
                          "write thread Name[2] { ... }, and use id inside");
    }
    in.function.name = thread.name.text;
    thread.body = parse_block(in);
    thread.span = start.through(in.previous_span());
    return thread;
}

ast::Property parse_property(Input& in) {
    const Span start = in.take().span;
    in.expect("(", "before the condition");
    Expr condition = parse_expression(in);
    in.expect(")", "after the condition");
    in.expect(";", "after the declaration");
    return {std::move(condition), start.through(in.previous_span())};
}

}  // namespace

void parse_file_item(Input& in) {
    if (in.peek().kind == TokenKind::Pragma)
        refuse(in.peek().span, "OpenMP at file scope is", "move it into a function or a thread");
    if (!in.is_level()) return parse_member(in, in.file.members);
    while (is_ignored_prefix(in.peek().text)) in.take();
    const Token& first = in.peek();
    if (first.is("thread") || first.is("interrupt") || first.is("daemon")) {
        in.file.threads.push_back(parse_thread(in));
    } else if (first.is("monitor") || discipline_named(first.text)) {
        in.file.monitors.push_back(parse_monitor(in));
    } else if (in.word() == "typedef" && in.peek(1).is("int") && type_named(in.peek(2).text)) {
        // Slides write `typedef int semaphore;` for a type that is built in here.
        for (int skipped = 0; skipped < 3; ++skipped) in.take();
        in.expect(";", "after the typedef");
    } else if (first.is("final") && !in.at_name(1)) {
        if (in.file.final_block) {
            throw SourceError(first.span, "there is already a 'final' block", "merge the two");
        }
        in.take();
        in.file.final_block = parse_block(in);
        in.file.final_span = first.span.through(in.previous_span());
    } else if (!parse_textbook_item(in)) {
        parse_member(in, in.file.members);
    }
}

void parse_member(Input& in, ast::Members& members) {
    const Span start = in.peek().span;
    while (in.is_level() && is_ignored_prefix(in.peek().text)) in.take();
    if (in.accept(";")) return;
    if (in.word() == "_Static_assert")
        return members.declarations.push_back(parse_static_assert(in));
    if (in.is_level() && in.peek().is("invariant"))
        return members.invariants.push_back(parse_property(in));
    if (in.is_level() && in.peek().is("possible"))
        return members.possibles.push_back(parse_property(in));
    if (lists("asm __asm__ __asm", in.word()) && !in.is_level())
        refuse(start, "inline assembly is", "use <stdatomic.h>");
    const bool has_prefix = at_declaration(in);
    const Prefix prefix = parse_prefix(in);
    if (prefix.is_untyped) refuse_java(in);
    const bool opens_function = in.at_name() && in.peek(1).is("(");
    if (prefix.is_untyped && !opens_function && (in.is_level() || !has_prefix || in.at_name(1)))
        in.fail_expected("a declaration", advice_on_declaration(in.peek(), in.is_level()));
    if (in.peek().is(";")) return parse_declarators(in, prefix, {}, members.declarations);
    ast::Declaration declared = parse_declarator(in, prefix, Naming::Required);
    const std::vector<ast::Derivation>& derivations = declared.written.derivations;
    if (declared.kind == ast::Declaration::Kind::Typedef || derivations.empty() ||
        derivations.back().kind != ast::Derivation::Kind::Function || in.peek().is(","))
        return parse_declarators(in, prefix, std::move(declared), members.declarations);
    members.functions.push_back(parse_function(in, prefix, std::move(declared), start));
}

}  // namespace interleave::lang::parse
