#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/parser.hpp"
#include "lang/text/source_error.hpp"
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

/// Sets the qualifier that `word` names; false if it names none.
bool qualify(Qualifiers& qualifiers, std::string_view word) {
    if (word == "const") return qualifiers.is_const = true;
    if (word == "volatile") return qualifiers.is_volatile = true;
    if (word == "weak") return qualifiers.weak = true;
    if (word == "fifo") return qualifiers.fifo = true;
    if (word == "inheriting") return qualifiers.inheriting = true;
    return is_ignored_prefix(word);
}

void check_qualifiers(const ast::Declaration& declared, Span span) {
    const auto require = [&](bool given, bool fits, std::string_view word, std::string_view what) {
        if (!given || fits) return;
        throw SourceError(span, fmt::format("only {} can be '{}'", what, word),
                          fmt::format("remove '{}'", word));
    };
    const Qualifiers& has = declared.qualifiers;
    const Type type = declared.type;
    require(has.is_const, is_value(type), "const", "an int or a bool");
    require(has.is_volatile, is_value(type), "volatile", "an int or a bool");
    require(has.weak, lang::has(type, TypeTrait::Permits), "weak", "a semaphore");
    require(has.fifo, type == Type::Condition, "fifo", "a condition");
    require(has.inheriting, type == Type::Mutex || type == Type::RecursiveMutex, "inheriting",
            "a mutex");
}

/// The value of an enumerator that gives none: one more than the one before.
ast::Expr successor_of(const ast::Name& previous, Span span) {
    ast::Expr sum;
    sum.kind = ast::ExprKind::Binary;
    sum.operation = Operator::Add;
    sum.span = span;
    sum.operands.resize(2);
    sum.operands[0].kind = ast::ExprKind::Identifier;
    sum.operands[0].name = previous;
    sum.operands[1].value = 1;
    return sum;
}

}  // namespace

void Parser::parse_file_item(ast::File& file) {
    while (is_ignored_prefix(peek().text)) take();
    const Token& first = peek();
    if (first.is("thread") || first.is("interrupt") || first.is("daemon")) {
        file.threads.push_back(parse_thread());
    } else if (first.is("monitor") || discipline_named(first.text)) {
        file.monitors.push_back(parse_monitor());
    } else if (first.is("typedef") && peek(1).is("int") && type_named(peek(2).text)) {
        // Slides write `typedef int semaphore;` for a type that is built in here.
        for (int word = 0; word < 3; ++word) take();
        expect(";", "after the typedef");
    } else if (accept("final")) {
        if (file.final_block) {
            throw SourceError(first.span, "there is already a 'final' block", "merge the two");
        }
        file.final_block = parse_block();
        file.final_span = first.span.through(previous_span());
    } else {
        parse_member(file.members);
    }
}

void Parser::parse_member(ast::Members& members) {
    const Span start = peek().span;
    while (is_ignored_prefix(peek().text)) take();
    if (accept(";")) return;
    if (peek().is("enum")) return parse_enum(members.declarations);
    if (peek().is("invariant")) return members.invariants.push_back(parse_property());
    if (peek().is("possible")) return members.possibles.push_back(parse_property());
    const ast::Declaration type = parse_type();
    if (peek(1).is("(")) return members.functions.push_back(parse_function(type.type, start));
    parse_declarators(type, members.declarations);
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
        if (accept("on")) thread.host = parse_postfix();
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

ast::Function Parser::parse_function(Type result, Span start) {
    ast::Function function;
    function.result = result;
    function.name = expect_name("the function's name");
    if (is_object(result)) {
        throw SourceError(function.name.span, "a function returns an int, a bool or void",
                          "to give an object a value, write '= 1'");
    }
    take();
    if (peek().is("void") && peek(1).is(")")) take();
    while (!accept(")")) {
        if (!function.parameters.empty()) {
            if (!accept(",")) expect(")", "after the parameters");
        }
        ast::Declaration parameter = parse_type();
        parameter.name.span = previous_span();
        if (!peek().is(",") && !peek().is(")")) parameter.name = expect_name("a parameter's name");
        if (!is_value(parameter.type) || peek().is("[")) {
            throw SourceError(parameter.name.span, "a parameter is one int or bool",
                              "declare arrays and objects at file scope, and pass an index");
        }
        function.parameters.push_back(std::move(parameter));
    }
    if (!accept(";")) function.body = parse_block();
    function.span = start.through(previous_span());
    return function;
}

void Parser::parse_enum(std::vector<ast::Declaration>& into) {
    take();
    if (peek().kind == TokenKind::Name) take();
    if (accept("{")) {
        const std::size_t first = into.size();
        do {
            if (peek().is("}")) break;
            ast::Declaration constant;
            constant.qualifiers.is_const = true;
            constant.name = expect_name("a constant's name");
            if (accept("=")) {
                constant.initializers.push_back(parse_assignment());
            } else if (into.size() == first) {
                constant.initializers.emplace_back();
            } else {
                constant.initializers.push_back(successor_of(into.back().name, constant.name.span));
            }
            into.push_back(std::move(constant));
        } while (accept(","));
        expect("}", "after the constants");
    }
    if (peek().kind == TokenKind::Name && !at_declaration() && peek(1).kind != TokenKind::Name) {
        return parse_declarators({}, into);
    }
    expect(";", "after the enum");
}

bool Parser::at_declaration() const {
    Qualifiers ignored;
    const bool named_type = type_named(peek().text).has_value();
    if (named_type && peek(1).is("*")) return is_value(*type_named(peek().text));
    return (named_type || qualify(ignored, peek().text)) && peek(1).kind == TokenKind::Name;
}

ast::Declaration Parser::parse_type() {
    ast::Declaration declared;
    const Span start = peek().span;
    while (qualify(declared.qualifiers, peek().text)) {
        const Token& word = take();
        declared.is_shared = declared.is_shared || word.is("static") || word.is("shared");
    }
    const std::optional<Type> type = type_named(peek().text);
    if (!type) {
        std::vector<std::string_view> words = type_names();
        words.insert(words.end(), {"thread", "daemon", "monitor", "invariant", "possible", "final",
                                   "interrupt", "const", "enum", "volatile", "hoare", "hansen"});
        fail_expected("a declaration",
                      peek().is("}") ? "this '}' closes nothing; remove it"
                                     : did_you_mean(peek().text, words,
                                                    "values are int or bool, and statements go "
                                                    "inside thread Name { ... }"));
    }
    declared.type = *type;
    check_qualifiers(declared, start.through(take().span));
    reject_pointer();
    return declared;
}

void Parser::reject_pointer() const {
    if (!peek().is("*")) return;
    throw SourceError(peek().span, "the language has no pointers",
                      "use a shared variable directly, or an index into an array");
}

void Parser::parse_declarators(const ast::Declaration& type, std::vector<ast::Declaration>& into) {
    do {
        ast::Declaration declared = type;
        declared.name = expect_name("a name");
        if (declared.type == Type::Void) {
            throw SourceError(declared.name.span, "a variable cannot be void",
                              "use int or bool; functions are declared at file scope");
        }
        if (accept("[")) {
            declared.is_array = true;
            if (!peek().is("]")) declared.size = parse_assignment();
            expect("]", "after the array's size");
        }
        if (peek().is("[")) {
            throw SourceError(peek().span, "arrays have one dimension",
                              "use one array, indexed by row * COLUMNS + column");
        }
        if (accept("=")) parse_initializer(declared);
        into.push_back(std::move(declared));
    } while (accept(","));
    expect(";", "after the declaration");
}

void Parser::parse_initializer(ast::Declaration& declaration) {
    declaration.braced = accept("{");
    do {
        if (declaration.braced && peek().is("}")) break;
        if (is_initializer_for(peek().text, declaration.type)) {
            take();
        } else {
            declaration.initializers.push_back(parse_assignment());
        }
    } while (declaration.braced && accept(","));
    if (declaration.braced) expect("}", "after the values");
}

}  // namespace interleave::lang
