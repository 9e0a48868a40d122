// What slides, Java and C# write.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using ast::Stmt;
using ast::StmtKind;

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

}  // namespace

bool Parser::parse_textbook_item() {
    const std::string first = lower_case(std::string(peek().text));
    if ((first == "import" || first == "package" || first == "using") && at_name(1)) {
        while (at_name() || peek().is(".") || peek().is("*")) take();
        expect(";", "after the import");
    } else if (first == "class" && at_name(1)) {
        classes_[peek(1).text] = position_;
        file_.monitors.push_back(parse_class());
    } else if (classes_.contains(peek().text) && at_name(1)) {
        parse_object();
    } else if (first == "parallel" && peek(1).is("{")) {
        take();
        take();
        parse_parallel_threads("}");
    } else if ((first == "cobegin" || first == "parbegin") && !peek(1).is("(")) {
        take();
        parse_parallel_threads(first == "cobegin" ? "coend" : "parend");
    } else if (first == "parbegin" && peek(past_brackets(1)).is(";")) {
        take();
        take();
        parse_parallel_threads(")");
    } else if ((first.ends_with("_init") && peek(1).is("(") && peek(past_brackets(1)).is(";")) ||
               (peek(1).is(".") && peek(2).is("init"))) {
        file_.set_up.push_back(parse_simple_statement());
    } else {
        return false;
    }
    return true;
}

void Parser::parse_parallel_threads(std::string_view close) {
    while (lower_case(std::string(peek().text)) != close) {
        if (peek().kind == TokenKind::End) expect(close, "after the processes");
        if (accept(",") || accept("||") || accept(";")) continue;
        ast::Thread thread;
        const Span start = peek().span;
        if ((peek().is("void") || peek().is("process")) && at_name(1)) take();
        if (at_name() &&
            (peek(1).is("{") || (peek(1).is("(") && peek(2).is(")") && peek(3).is("{")))) {
            thread.name = expect_name("the process's name");
            while (!peek().is("{")) take();
            thread.body = parse_block();
        } else {
            thread.body = close == ")" ? as_call(parse_assignment()) : parse_statement();
            thread.name = {name_for(thread.body), start};
        }
        const std::string_view name = thread.name.text;
        const auto is_taken = [&](const ast::Thread& other) {
            return other.name.text == thread.name.text;
        };
        for (int count = 2; std::ranges::any_of(file_.threads, is_taken); ++count)
            thread.name.text = file_.texts.emplace_back(fmt::format("{}#{}", name, count));
        thread.span = start.through(previous_span());
        file_.threads.push_back(std::move(thread));
        if (file_.threads.size() > limits::kThreads) {
            throw SourceError(start,
                              fmt::format("the program has more than {} threads", limits::kThreads),
                              "use fewer");
        }
    }
    take();
}

Stmt Parser::parse_parallel_statement() {
    const Span span = peek().span;
    const std::string opener = lower_case(std::string(take().text));
    std::vector<Stmt> bodies;
    if (opener == "parallel") {
        bodies = parse_block().children;
    } else if (accept("(")) {
        std::vector<Expr> calls;
        parse_arguments(calls);
        for (Expr& call : calls) bodies.push_back(as_call(std::move(call)));
    } else {
        const std::string_view close = opener == "cobegin" ? "coend" : "parend";
        while (lower_case(std::string(peek().text)) != close) {
            if (peek().kind == TokenKind::End || peek().is("}"))
                expect(close, "after the processes");
            if (!accept("||")) bodies.push_back(parse_statement());
        }
        take();
    }
    accept(";");
    std::string starts;
    std::string joins;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        starts +=
            fmt::format("unsigned long __t{} = __task({}, 0, {{ $s }});", i, name_for(bodies[i]));
        joins += fmt::format("__join(__t{});", i);
    }
    return generate("{" + starts + joins + "}", span, std::move(bodies));
}

ast::Monitor Parser::parse_class() {
    take();
    ast::Monitor monitor;
    monitor.is_class = true;
    class_name_ = monitor.name = expect_name("the class's name");
    monitor.class_name = monitor.name.text;
    if (peek().is("extends") || peek().is("implements")) {
        refuse(peek().span, fmt::format("'{}' is", peek().text),
               "keep the shared data in the class, and write each thread as thread Name { ... }");
    }
    const Span open = peek().span;
    expect("{", "after the class's name");
    while (!closes(open)) parse_member(monitor.members);
    class_name_.reset();
    return monitor;
}

void Parser::parse_object() {
    const std::string_view class_name = take().text;
    const ast::Name name = expect_name("the object's name");
    if (!accept("=") || !accept("new") || !accept(class_name) || !accept("(") || !accept(")")) {
        refuse(name.span.through(peek().span), "making an object in this way is",
               fmt::format("write {0} {1} = new {0}(); and give the fields their values where they "
                           "are declared",
                           class_name, name.text));
    }
    expect(";", "after the declaration");
    const std::size_t resume = std::exchange(position_, classes_.at(class_name));
    const std::size_t warnings = file_.warnings.size();
    for (std::size_t ahead = 0, end = past_brackets(2); ahead < end; ++ahead) {
        if (peek(ahead).is("static") && !peek(ahead + 1).is("final")) {
            refuse(name.span, "an object of a class with static members is",
                   fmt::format("remove 'static', or call {}.method() with no object", class_name));
        }
    }
    ast::Monitor object = parse_class();
    object.name = name;
    position_ = resume;
    file_.warnings.resize(warnings);
    // Until now, the class stood for its one object.
    std::erase_if(file_.monitors,
                  [&](const ast::Monitor& each) { return each.name.text == class_name; });
    file_.monitors.push_back(std::move(object));
}

Stmt Parser::parse_try() {
    take();
    Stmt body = parse_block();
    while (peek().is("catch")) {
        const Span start = take().span;
        position_ += past_brackets(0);
        const Span open = peek().span;
        expect("{", "to open the body");
        if (!peek().is("}"))
            file_.warnings.push_back({start, "nothing throws here, so this handler never runs"});
        for (int depth = 1; depth > 0;) {
            if (closes(open)) {
                --depth;
            } else if (take().is("{")) {
                ++depth;
            }
        }
    }
    if (!peek().is("finally")) return body;
    Stmt guarded = ast::make_statement(StmtKind::Finally, take().span);
    guarded.children.push_back(std::move(body));
    guarded.children.push_back(parse_block());
    return guarded;
}

std::optional<Stmt> Parser::parse_textbook_statement() {
    if (peek().kind != TokenKind::Name) return std::nullopt;
    const std::string first = lower_case(std::string(peek().text));
    refuse_java();
    if (first == "try" && peek(1).is("{")) return parse_try();
    if (first == "throw" && at_name(1))
        refuse(peek().span, "exceptions are", "write assert(false);");
    if ((first == "parallel" && peek(1).is("{")) ||
        ((first == "parbegin" || first == "cobegin") && !peek(1).is("=") &&
         !names_.front().contains(peek().text)))
        return parse_parallel_statement();
    if ((first == "synchronized" || first == "lock") && peek(1).is("(") &&
        peek(past_brackets(1)).is("{"))
        return parse_headed(StmtKind::Locked);
    if (!at_name(1) || !(peek(2).is(";") || peek(2).starts_line)) return std::nullopt;
    // `critical section;`
    const std::string_view joined =
        file_.texts.emplace_back(fmt::format("{}_{}", peek().text, peek(1).text));
    if (!lower_case(std::string(joined)).ends_with("_section") ||
        builtins_named_loosely(joined).empty())
        return std::nullopt;
    const Span span = take().span.through(take().span);
    expect(";", "after the statement");
    return ast::make_evaluation(ast::make_named(ExprKind::Call, {joined, span}));
}

/// `s.init(1)`, `Semaphore(1)`, `new Semaphore(1)` and `new int[4]`. It takes nothing of any other.
void Parser::parse_constructed_value(ast::Declaration& declared) {
    std::vector<ast::Derivation>& derivations = declared.written.derivations;
    if (peek().is("new") && peek(2).is("[") && !derivations.empty()) {
        take();
        take();
        for (auto array = derivations.rbegin(); array != derivations.rend() && accept("[");
             ++array) {
            array->size = parse_assignment();
            expect("]", "after the array's size");
        }
        return;
    }
    ast::Specifier& base = *declared.written.base;
    std::size_t open = peek().is("new") ? 2 : 1;
    if (peek().is(declared.name.text) && peek(1).is(".") && peek(2).is("init")) {
        open = 3;
    } else if (!object_named(word(open - 1))) {
        return;
    }
    if (base.kind != ast::Specifier::Kind::Object || !peek(open).is("(")) return;
    if (object_named(word(open - 1)) == Type::RecursiveMutex && is_lock(base.object))
        base.object = Type::RecursiveMutex;
    position_ += open + 1;
    std::vector<Expr> arguments;
    parse_arguments(arguments);
    // A second one asks Java for the fairness that these have anyway.
    if (!arguments.empty() && row_of(base.object).start)
        declared.initializer = std::move(arguments.front());
}

}  // namespace interleave::lang
