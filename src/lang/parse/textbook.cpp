#include "lang/parse/textbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/expressions.hpp"
#include "lang/parse/generated.hpp"
#include "lang/parse/specifiers.hpp"
#include "lang/parse/statements.hpp"
#include "lang/parse/top_level.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/thread_limit.hpp"
#include "lang/vocabulary/foreign_names.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

/// A thread is named for the function that it calls.
std::string_view name_for(const Stmt& body) {
    const bool is_call =
        body.kind == StmtKind::Evaluate &&
        (body.expr->kind == ExprKind::Call || body.expr->kind == ExprKind::MethodCall);
    return is_call ? body.expr->name.text : "Process";
}

/// `parbegin(P, Q)` names the functions without calling them.
Stmt as_call(Expr expr) {
    if (expr.kind == ExprKind::Identifier) expr.kind = ExprKind::Call;
    return ast::make_evaluation(std::move(expr));
}

void parse_parallel_threads(Input& in, std::string_view close) {
    while (lower_case(std::string(in.peek().text)) != close) {
        if (in.peek().kind == TokenKind::End) in.expect(close, "after the processes");
        if (in.accept(",") || in.accept("||") || in.accept(";")) continue;
        ast::Thread thread;
        const Span start = in.peek().span;
        if ((in.peek().is("void") || in.peek().is("process")) && in.at_name(1)) in.take();
        if (in.at_name() && (in.peek(1).is("{") ||
                             (in.peek(1).is("(") && in.peek(2).is(")") && in.peek(3).is("{")))) {
            thread.name = in.expect_name("the process's name");
            while (!in.peek().is("{")) in.take();
            thread.body = parse_block(in);
        } else {
            thread.body = close == ")" ? as_call(parse_assignment(in)) : parse_statement(in);
            thread.name = {name_for(thread.body), start};
        }
        const std::string_view name = thread.name.text;
        const auto is_taken = [&](const ast::Thread& other) {
            return other.name.text == thread.name.text;
        };
        for (int count = 2; std::ranges::any_of(in.file.threads, is_taken); ++count)
            thread.name.text = in.texts.emplace_back(fmt::format("{}#{}", name, count));
        thread.span = start.through(in.previous_span());
        in.file.threads.push_back(std::move(thread));
        require_room_for_threads(in.file.threads.size(), start);
    }
    in.take();
}

Stmt parse_parallel_statement(Input& in) {
    const Span span = in.peek().span;
    const std::string opener = lower_case(std::string(in.take().text));
    std::vector<Stmt> bodies;
    if (opener == "parallel") {
        bodies = parse_block(in).children;
    } else if (in.accept("(")) {
        std::vector<Expr> calls;
        parse_arguments(in, calls);
        for (Expr& call : calls) bodies.push_back(as_call(std::move(call)));
    } else {
        const std::string_view close = opener == "cobegin" ? "coend" : "parend";
        while (lower_case(std::string(in.peek().text)) != close) {
            if (in.peek().kind == TokenKind::End || in.peek().is("}"))
                in.expect(close, "after the processes");
            if (!in.accept("||")) bodies.push_back(parse_statement(in));
        }
        in.take();
    }
    in.accept(";");
    std::string starts;
    std::string joins;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        starts +=
            fmt::format("unsigned long __t{} = __task({}, 0, {{ $s }});", i, name_for(bodies[i]));
        joins += fmt::format("__join(__t{});", i);
    }
    return generate(in, "{" + starts + joins + "}", span, std::move(bodies));
}

ast::Monitor parse_class(Input& in) {
    in.take();
    ast::Monitor monitor;
    monitor.is_class = true;
    in.in_class = true;
    monitor.name = in.expect_name("the class's name");
    monitor.class_name = monitor.name.text;
    if (in.peek().is("extends") || in.peek().is("implements")) {
        refuse(in.peek().span, fmt::format("'{}' is", in.peek().text),
               "keep the shared data in the class, and write each thread as thread Name { ... }");
    }
    const Span open = in.peek().span;
    in.expect("{", "after the class's name");
    while (!in.closes(open)) parse_member(in, monitor.members);
    in.in_class = false;
    return monitor;
}

void parse_object(Input& in) {
    const std::string_view class_name = in.take().text;
    const ast::Name name = in.expect_name("the object's name");
    if (!in.accept("=") || !in.accept("new") || !in.accept(class_name) || !in.accept("(") ||
        !in.accept(")")) {
        refuse(name.span.through(in.peek().span), "making an object in this way is",
               fmt::format("write {0} {1} = new {0}(); and give the fields their values where they "
                           "are declared",
                           class_name, name.text));
    }
    in.expect(";", "after the declaration");
    const std::size_t resume = std::exchange(in.position, in.classes.at(class_name));
    const std::size_t warnings = in.file.warnings.size();
    for (std::size_t ahead = 0, end = in.past_brackets(2); ahead < end; ++ahead) {
        if (in.peek(ahead).is("static") && !in.peek(ahead + 1).is("final")) {
            refuse(name.span, "an object of a class with static members is",
                   fmt::format("remove 'static', or call {}.method() with no object", class_name));
        }
    }
    ast::Monitor object = parse_class(in);
    object.name = name;
    in.position = resume;
    in.file.warnings.resize(warnings);
    // Until now, the class stood for its one object.
    std::erase_if(in.file.monitors,
                  [&](const ast::Monitor& each) { return each.name.text == class_name; });
    in.file.monitors.push_back(std::move(object));
}

Stmt parse_try(Input& in) {
    in.take();
    Stmt body = parse_block(in);
    while (in.peek().is("catch")) {
        const Span start = in.take().span;
        in.position += in.past_brackets(0);
        const Span open = in.peek().span;
        in.expect("{", "to open the body");
        if (!in.peek().is("}"))
            in.file.warnings.push_back({start, "nothing throws here, so this handler never runs"});
        for (int depth = 1; depth > 0;) {
            if (in.closes(open)) {
                --depth;
            } else if (in.take().is("{")) {
                ++depth;
            }
        }
    }
    if (!in.peek().is("finally")) return body;
    Stmt guarded = ast::make_statement(StmtKind::Finally, in.take().span);
    guarded.children.push_back(std::move(body));
    guarded.children.push_back(parse_block(in));
    return guarded;
}

}  // namespace

void refuse_java(const Input& in) {
    if (!in.is_level() || in.peek().kind != TokenKind::Name) return;
    // `Thread A { ... }` is only a slip of the shift key.
    if (in.peek().is("Thread") && in.at_name(1) && (in.peek(2).is("{") || in.peek(2).is("[")))
        return;
    const bool is_new =
        in.peek().is("new") && in.at_name(1) && (in.peek(2).is("(") || in.peek(2).is("<"));
    const Token& name = in.peek(is_new ? 1 : 0);
    const bool is_used_as_type = is_new || in.at_name(1) ||
                                 (in.peek(1).is("[") && in.peek(2).is("]")) ||
                                 (in.peek(1).is("<") && (in.peek(3).is(">") || in.peek(3).is(",")));
    const bool is_own = in.names.is_typedef(name.text) || in.classes.contains(name.text) ||
                        object_named(in, name.text);
    const std::string_view advice = advice_on_java(name.text);
    if (is_used_as_type && !is_own && !advice.empty())
        refuse(name.span, fmt::format("Java's '{}' is", name.text), std::string(advice));
    if (is_new) {
        refuse(in.peek().span.through(name.span),
               fmt::format("'new {}' in this place is", name.text),
               "make each object at file scope, where it is declared");
    }
}

bool parse_textbook_item(Input& in) {
    const std::string first = lower_case(std::string(in.peek().text));
    if ((first == "import" || first == "package" || first == "using") && in.at_name(1)) {
        while (in.at_name() || in.peek().is(".") || in.peek().is("*")) in.take();
        in.expect(";", "after the import");
    } else if (first == "class" && in.at_name(1)) {
        in.classes[in.peek(1).text] = in.position;
        in.file.monitors.push_back(parse_class(in));
    } else if (in.classes.contains(in.peek().text) && in.at_name(1)) {
        parse_object(in);
    } else if (first == "parallel" && in.peek(1).is("{")) {
        in.take();
        in.take();
        parse_parallel_threads(in, "}");
    } else if ((first == "cobegin" || first == "parbegin") && !in.peek(1).is("(")) {
        in.take();
        parse_parallel_threads(in, first == "cobegin" ? "coend" : "parend");
    } else if (first == "parbegin" && in.peek(in.past_brackets(1)).is(";")) {
        in.take();
        in.take();
        parse_parallel_threads(in, ")");
    } else if ((first.ends_with("_init") && in.peek(1).is("(") &&
                in.peek(in.past_brackets(1)).is(";")) ||
               (in.peek(1).is(".") && in.peek(2).is("init"))) {
        in.file.set_up.push_back(parse_simple_statement(in));
    } else {
        return false;
    }
    return true;
}

std::optional<Stmt> parse_textbook_statement(Input& in) {
    if (in.peek().kind != TokenKind::Name) return std::nullopt;
    const std::string first = lower_case(std::string(in.peek().text));
    refuse_java(in);
    if (first == "try" && in.peek(1).is("{")) return parse_try(in);
    if (first == "throw" && in.at_name(1))
        refuse(in.peek().span, "exceptions are", "write assert(false);");
    if ((first == "parallel" && in.peek(1).is("{")) ||
        ((first == "parbegin" || first == "cobegin") && !in.peek(1).is("=") &&
         !in.names.is_at_file_scope(in.peek().text)))
        return parse_parallel_statement(in);
    if ((first == "synchronized" || first == "lock") && in.peek(1).is("(") &&
        in.peek(in.past_brackets(1)).is("{"))
        return parse_headed(in, StmtKind::Locked);
    if (!in.at_name(1) || !(in.peek(2).is(";") || in.peek(2).starts_line)) return std::nullopt;
    // `critical section;`
    const std::string_view joined =
        in.texts.emplace_back(fmt::format("{}_{}", in.peek().text, in.peek(1).text));
    if (!lower_case(std::string(joined)).ends_with("_section") ||
        builtins_named_loosely(joined).empty())
        return std::nullopt;
    const Span span = in.take().span.through(in.take().span);
    in.expect(";", "after the statement");
    return ast::make_evaluation(ast::make_named(ExprKind::Call, {joined, span}));
}

/// `s.init(1)`, `Semaphore(1)`, `new Semaphore(1)` and `new int[4]`. It takes nothing of any other.
void parse_constructed_value(Input& in, ast::Declaration& declared) {
    std::vector<ast::Derivation>& derivations = declared.written.derivations;
    if (in.peek().is("new") && in.peek(2).is("[") && !derivations.empty()) {
        in.take();
        in.take();
        for (auto array = derivations.rbegin(); array != derivations.rend() && in.accept("[");
             ++array) {
            array->size = parse_assignment(in);
            in.expect("]", "after the array's size");
        }
        return;
    }
    ast::Specifier& base = *declared.written.base;
    std::size_t open = in.peek().is("new") ? 2 : 1;
    if (in.peek().is(declared.name.text) && in.peek(1).is(".") && in.peek(2).is("init")) {
        open = 3;
    } else if (!object_named(in, in.word(open - 1))) {
        return;
    }
    if (base.kind != ast::Specifier::Kind::Object || !in.peek(open).is("(")) return;
    if (object_named(in, in.word(open - 1)) == Type::RecursiveMutex && is_lock(base.object))
        base.object = Type::RecursiveMutex;
    in.position += open + 1;
    std::vector<Expr> arguments;
    parse_arguments(in, arguments);
    // A second one asks Java for the fairness that these have anyway.
    if (!arguments.empty() && row_of(base.object).start)
        declared.initializer = std::move(arguments.front());
}

}  // namespace interleave::lang::parse
