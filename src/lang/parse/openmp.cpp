// OpenMP's directives, in terms of tasks, locks and the library's team.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using ast::Stmt;
using ast::StmtKind;

namespace {

bool is_same(const Expr& a, const Expr& b) {
    return a.kind == b.kind && a.name.text == b.name.text && a.value == b.value &&
           a.operation == b.operation && std::ranges::equal(a.operands, b.operands, is_same);
}

/// `x = x + 1` as `x += 1`.
void make_compound(Expr& update) {
    if (update.kind != ExprKind::Assign || update.operation != Operator::None) return;
    Expr& value = update.operands[1];
    if (value.kind != ExprKind::Binary || gives_bool(value.operation)) return;
    const bool commutes = lists("+ * & | ^", spelling_of(value.operation));
    for (std::size_t side = 0; side < (commutes ? 2 : 1); ++side) {
        if (!is_same(value.operands[side], update.operands[0])) continue;
        update.operation = value.operation;
        return ast::lift(value, 1 - side);
    }
}

/// The code that a region's clauses put around its body.
struct Clauses {
    std::string before;
    std::string inside;
    std::string after;

    void add(std::string_view clause, std::string_view reducer, std::string_view name) {
        if (clause != "private") before += fmt::format("typeof({0}) *__outer_{0} = &{0};", name);
        if (clause == "reduction") {
            inside += fmt::format("typeof({0}) {0} = {1};", name,
                                  reducer == "*" ? "1" : (reducer == "&" ? "-1" : "0"));
            after += fmt::format("synchronized (__omp_reduction) {{ *__outer_{0} {1}= {0}; }}",
                                 name, reducer == "-" ? "+" : reducer);
        } else if (clause == "firstprivate") {
            inside += fmt::format("typeof({0}) {0} = *__outer_{0};", name);
        } else {
            inside += fmt::format("typeof({0}) {0};", name);
        }
    }
};

}  // namespace

Stmt Parser::parse_omp_atomic(Span span) {
    const std::string_view form = at_name() ? take().text : "update";
    if (peek().kind != TokenKind::PragmaEnd || !lists("update read write", form))
        refuse(span, "this form of 'omp atomic' is",
               "use update, read or write, or 'omp critical'");
    take();
    Stmt statement = parse_simple_statement();
    if (statement.kind == StmtKind::Evaluate && form == "update") make_compound(*statement.expr);
    if (statement.kind != StmtKind::Evaluate ||
        (statement.expr->kind != ExprKind::Assign && statement.expr->kind != ExprKind::Postfix) ||
        (statement.expr->operation == Operator::None) == (form == "update")) {
        throw SourceError(statement.span, "'omp atomic' takes one update of one variable",
                          "write x += 1; or use 'omp critical'");
    }
    statement.expr->operands[form == "read" ? 1 : 0].order = Order::Relaxed;
    return statement;
}

Stmt Parser::parse_omp_region(Span span, bool forks, bool shares_loop) {
    Clauses clauses;
    std::vector<Expr> count;
    bool waits = shares_loop && !forks;
    while (peek().kind != TokenKind::PragmaEnd) {
        if (accept(",")) continue;
        const Token& clause = take();
        if (clause.is("nowait")) {
            waits = false;
        } else if (lists("shared default", clause.text)) {
            position_ += past_brackets(0);
        } else if (clause.is("num_threads") && forks && count.empty()) {
            count.push_back(parse_primary());
        } else if (lists("private firstprivate reduction", clause.text) && accept("(")) {
            const std::string_view reducer = clause.is("reduction") ? take().text : "";
            if (clause.is("reduction") && (!lists("+ - * & | ^", reducer) || !accept(":")))
                refuse(previous_span(), "this kind of reduction is", "use + - * & | or ^");
            do {
                clauses.add(clause.text, reducer, expect_name("a variable").text);
            } while (accept(","));
            expect(")", "after the variables");
        } else {
            refuse(span, fmt::format("the OpenMP clause '{}' is", clause.text), "remove it");
        }
        if (peek().kind == TokenKind::End) fail_expected("the end of the line", "add ')'");
    }
    take();
    if (shares_loop && word() != "for") fail_expected("a 'for' loop", "put one after 'omp for'");
    std::vector<Stmt> body;
    body.push_back(parse_statement());
    if (shares_loop) {
        const Stmt& start = body[0].children[0];
        if (start.expr && start.expr->kind == ExprKind::Assign &&
            start.expr->operands[0].kind == ExprKind::Identifier &&
            clauses.inside.find(fmt::format("({})", start.expr->operands[0].name.text)) ==
                std::string::npos)
            clauses.add("private", "", start.expr->operands[0].name.text);
        std::vector<Stmt>& round = body[0].children[1].children;
        round = {
            generate("if (__round++ % __omp_team == __omp_number) $s", span, std::move(round))};
        clauses.inside += "long __round = 0;";
        file_.warnings.push_back({span,
                                  "the rounds are dealt to the threads in turn; OpenMP may deal "
                                  "them otherwise, and the verdict does not cover that"});
    }
    const std::string region =
        fmt::format("{{ {} {{ {} $s {} }} {} }}", clauses.before, clauses.inside, clauses.after,
                    waits ? "__wait(&__omp_barrier);" : "");
    if (!forks) return generate(region, span, std::move(body));
    // Room for one more than there can be, so that the limit on threads is what stops it.
    const std::string fork = fmt::format(
        "{{ int __size = {}; unsigned long __team[{}]; __omp_fork(__size);"
        "  for (int __i = 0; __i < __size; __i++) __team[__i] = __task(parallel, __i, {{"
        "      __omp_number = __task_number; __omp_team = __size; {} }});"
        "  for (int __i = 0; __i < __size; __i++) __join(__team[__i]);"
        "  __omp_join(); }}",
        count.empty() ? "__omp_threads" : "$e", limits::kThreads + 1, region);
    return generate(fork, span, std::move(body), std::move(count));
}

Stmt Parser::parse_pragma() {
    const Span span = take().span;
    const std::string_view directive = take().text;
    if (directive == "atomic") return parse_omp_atomic(span);
    if (directive == "parallel") return parse_omp_region(span, true, accept("for"));
    if (directive == "for") return parse_omp_region(span, false, true);
    std::string code;
    if (directive == "critical") {
        const bool is_named = accept("(");
        code = fmt::format("synchronized (__omp_critical_{}) {{ $s }}",
                           is_named ? expect_name("the section's name").text : "");
        if (is_named) expect(")", "after the section's name");
    }
    if (directive == "barrier") code = "__wait(&__omp_barrier);";
    if (directive == "flush") code = "__sync_synchronize();";
    if (directive == "master") code = "if (__omp_number == 0) $s";
    if (code.empty() || peek().kind != TokenKind::PragmaEnd) {
        refuse(span, code.empty() ? fmt::format("'omp {}' is", directive) : "a clause here is",
               "parallel, for, critical, atomic, barrier, flush and master are");
    }
    take();
    std::vector<Stmt> body;
    if (code.find("$s") != std::string::npos) body.push_back(parse_statement());
    return generate(std::move(code), span, std::move(body));
}

}  // namespace interleave::lang
