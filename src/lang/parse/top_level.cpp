// What stands at file scope and in monitors.

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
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

}  // namespace

void Parser::parse_file_item() {
    if (peek().kind == TokenKind::Pragma)
        refuse(peek().span, "OpenMP at file scope is", "move it into a function or a thread");
    if (!is_level()) return parse_member(file_.members);
    while (is_ignored_prefix(peek().text)) take();
    const Token& first = peek();
    if (first.is("thread") || first.is("interrupt") || first.is("daemon")) {
        file_.threads.push_back(parse_thread());
    } else if (first.is("monitor") || discipline_named(first.text)) {
        file_.monitors.push_back(parse_monitor());
    } else if (word() == "typedef" && peek(1).is("int") && type_named(peek(2).text)) {
        // Slides write `typedef int semaphore;` for a type that is built in here.
        for (int skipped = 0; skipped < 3; ++skipped) take();
        expect(";", "after the typedef");
    } else if (first.is("final") && !at_name(1)) {
        if (file_.final_block) {
            throw SourceError(first.span, "there is already a 'final' block", "merge the two");
        }
        take();
        file_.final_block = parse_block();
        file_.final_span = first.span.through(previous_span());
    } else if (!parse_textbook_item()) {
        parse_member(file_.members);
    }
}

void Parser::parse_member(ast::Members& members) {
    const Span start = peek().span;
    while (is_level() && is_ignored_prefix(peek().text)) take();
    if (accept(";")) return;
    if (word() == "_Static_assert") return members.declarations.push_back(parse_static_assert());
    if (is_level() && peek().is("invariant")) return members.invariants.push_back(parse_property());
    if (is_level() && peek().is("possible")) return members.possibles.push_back(parse_property());
    if (lists("asm __asm__ __asm", word()) && !is_level())
        refuse(start, "inline assembly is", "use <stdatomic.h>");
    const bool has_prefix = at_declaration();
    const Prefix prefix = parse_prefix();
    if (prefix.is_untyped) refuse_java();
    const bool opens_function = at_name() && peek(1).is("(");
    if (prefix.is_untyped && !opens_function && (is_level() || !has_prefix || at_name(1)))
        fail_expected("a declaration", advice_on_declaration(peek(), is_level()));
    if (peek().is(";")) return parse_declarators(prefix, {}, members.declarations);
    ast::Declaration declared = parse_declarator(prefix, Naming::Required);
    const std::vector<ast::Derivation>& derivations = declared.written.derivations;
    if (declared.kind == ast::Declaration::Kind::Typedef || derivations.empty() ||
        derivations.back().kind != ast::Derivation::Kind::Function || peek().is(","))
        return parse_declarators(prefix, std::move(declared), members.declarations);
    members.functions.push_back(parse_function(prefix, std::move(declared), start));
}

ast::Function Parser::parse_function(const Prefix& prefix, ast::Declaration declared, Span start) {
    ast::Function function;
    function.name = declared.name;
    function.written = std::move(declared.written);
    function.in_library = mode_ == Mode::Library;
    // In a level, functions and types are looked up apart.
    if (!is_level()) note_name(function.name.text, NameKind::Other);
    if (is_level() && accept("throws")) {
        while (at_name() || peek().is(",") || peek().is(".")) take();
    }
    while (!is_level() && at_declaration()) parse_old_style_parameters(function);
    returns_value_ = starts_va_list_ = false;
    if (!accept(";")) {
        function_name_ = function.name.text;
        names_.emplace_back();
        for (const ast::Declaration& parameter : function.parameters())
            note_name(parameter.name.text, NameKind::Variable);
        function.body = parse_block();
        names_.pop_back();
    }
    function.span = start.through(previous_span());
    if (prefix.is_untyped && is_level() && !returns_value_)
        function.written.base->kind = ast::Specifier::Kind::Void;
    ast::Derivation& signature = function.written.derivations.back();
    // `int f(a, b);` says no more than `int f();`.
    if (!is_level() && !function.body && !signature.parameters.empty() && !signature.is_variadic &&
        std::ranges::none_of(signature.parameters, has_written_type)) {
        signature.parameters.clear();
        signature.has_prototype = false;
    }
    function.packs_arguments = starts_va_list_ && signature.is_variadic;
    if (function.packs_arguments) {
        const ast::Stmt packed = generate("long *__arguments;", function.name.span, {});
        signature.parameters.push_back(packed.declarations.front());
    }
    if (prefix.is_synchronized && function.body) {
        if (!class_name_) {
            throw SourceError(function.name.span, "only a method of a class can be synchronized",
                              "put it in class Name { ... }");
        }
        ast::Stmt locked = ast::make_statement(ast::StmtKind::Locked, function.name.span);
        locked.expr = ast::make_named(ast::ExprKind::Identifier, {"this", function.name.span});
        locked.close = function.body->close;
        locked.children.push_back(std::move(*function.body));
        function.body = ast::make_statement(ast::StmtKind::Block, function.name.span);
        function.body->close = locked.close;
        function.body->children.push_back(std::move(locked));
    }
    return function;
}

/// `int f(a, b) int a, b; { ... }`
void Parser::parse_old_style_parameters(ast::Function& function) {
    std::vector<ast::Declaration>& parameters = function.written.derivations.back().parameters;
    // With typed parameters, it is a prototype that lacks its ';'.
    if (parameters.empty() || std::ranges::all_of(parameters, has_written_type))
        expect(";", "after the declaration");
    std::vector<ast::Declaration> typed;
    names_.emplace_back();
    parse_declaration(typed);
    names_.pop_back();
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

ast::Monitor Parser::parse_monitor() {
    ast::Monitor monitor;
    if (const auto discipline = discipline_named(peek().text)) {
        monitor.discipline = *discipline;
        take();
    }
    expect("monitor", "after the discipline");
    monitor.name = expect_name("the monitor's name");
    const Span open = peek().span;
    expect("{", "after the monitor's name");
    while (!closes(open)) parse_member(monitor.members);
    return monitor;
}

ast::Thread Parser::parse_thread() {
    ast::Thread thread;
    thread.is_handler = peek().is("interrupt");
    thread.is_daemon = peek().is("daemon");
    const Span start = take().span;
    if (thread.is_daemon) expect("thread", "after 'daemon'");
    thread.name = expect_name(thread.is_handler ? "the handler's name" : "the thread's name");
    if (thread.is_handler) {
        if (accept("on")) thread.host = parse_postfix(parse_primary());
        if (accept("times")) thread.times = parse_assignment();
    } else {
        if (accept("[")) {
            thread.count = parse_assignment();
            expect("]", "after the number of threads");
        }
        if (accept("priority")) thread.priority = parse_assignment();
    }
    if (peek().is("(")) {
        throw SourceError(peek().span, "a thread takes no parameters",
                          "write thread Name[2] { ... }, and use id inside");
    }
    function_name_ = thread.name.text;
    thread.body = parse_block();
    thread.span = start.through(previous_span());
    return thread;
}

ast::Property Parser::parse_property() {
    const Span start = take().span;
    expect("(", "before the condition");
    ast::Expr condition = parse_expression();
    expect(")", "after the condition");
    expect(";", "after the declaration");
    return {std::move(condition), start.through(previous_span())};
}

}  // namespace interleave::lang
