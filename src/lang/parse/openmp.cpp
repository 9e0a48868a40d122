#include "lang/parse/openmp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/expressions.hpp"
#include "lang/parse/generated.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/parse/statements.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang::parse {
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

/// What a region's clauses say, and the code that they put around its body.
struct Clauses {
    std::string before;
    std::string inside;
    std::string after;
    /// The variables that have a clause of their own, and the clause for all others.
    std::set<std::string_view> listed;
    std::string_view by_default = "shared";
    /// Each is empty unless it is given.
    std::vector<Expr> team_size;
    std::vector<Expr> chunk;
    bool is_static = false;
    bool waits = false;

    void add(std::string_view clause, std::string_view reducer, std::string_view name) {
        if (!listed.insert(name).second || clause == "shared") return;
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

Stmt parse_omp_atomic(Input& in, Span span) {
    const std::string_view form = in.at_name() ? in.take().text : "update";
    if (in.peek().kind != TokenKind::PragmaEnd || !lists("update read write", form))
        refuse(span, "this form of 'omp atomic' is",
               "use update, read or write, or 'omp critical'");
    in.take();
    Stmt statement = parse_simple_statement(in);
    if (statement.kind == StmtKind::Evaluate && form == "update") make_compound(*statement.expr);
    if (statement.kind != StmtKind::Evaluate ||
        (statement.expr->kind != ExprKind::Assign && statement.expr->kind != ExprKind::Postfix) ||
        (statement.expr->operation == Operator::None) == (form == "update")) {
        throw SourceError(statement.span, "'omp atomic' takes one update of one variable",
                          "write x += 1; or use 'omp critical'");
    }
    statement.expr->operands[form == "read" ? 1 : 0].is_atomic = true;
    return statement;
}

void parse_omp_clause(Input& in, Span span, bool forks, bool shares_loop, Clauses& clauses) {
    const Token& clause = in.take();
    if (clause.is("nowait")) {
        clauses.waits = false;
        return;
    }
    if (clause.is("num_threads") && forks && clauses.team_size.empty())
        return clauses.team_size.push_back(parse_primary(in));
    const bool is_known = lists("shared private firstprivate reduction default", clause.text) ||
                          (clause.is("schedule") && shares_loop && !clauses.is_static);
    if (!is_known || !in.accept("("))
        refuse(span, fmt::format("the OpenMP clause '{}' is", clause.text), "remove it");
    if (clause.is("default")) {
        clauses.by_default = in.accept("none") ? "shared" : in.take().text;
        if (!lists("shared private firstprivate", clauses.by_default))
            refuse(in.previous_span(), "this default is",
                   "use shared, none, private or firstprivate");
    } else if (clause.is("schedule")) {
        clauses.is_static = in.accept("static");
        if (!clauses.is_static)
            refuse(span, "this schedule is", "use schedule(static), or remove the clause");
        if (in.accept(",")) clauses.chunk.push_back(parse_assignment(in));
    } else {
        const std::string_view reducer = clause.is("reduction") ? in.take().text : "";
        if (clause.is("reduction") && (!lists("+ - * & | ^", reducer) || !in.accept(":")))
            refuse(in.previous_span(), "this kind of reduction is", "use + - * & | or ^");
        do {
            const std::string_view name = in.expect_name("a variable").text;
            clauses.add(clause.text, reducer, name);
        } while (in.accept(","));
    }
    in.expect(")", "to close the clause");
}

/// Applies `default(private)` to the locals that the tokens from `first` on name.
void apply_omp_default(const Input& in, std::size_t first, Clauses& clauses) {
    for (const Token& token : in.taken().subspan(first)) {
        if (token.kind == TokenKind::Name && in.names.is_local_variable(token.text))
            clauses.add(clauses.by_default, "", token.text);
    }
}

/// Gives each round of the loop to one thread, and adds the loop that counts them.
void deal_omp_rounds(Input& in, Span span, Clauses& clauses, std::vector<Stmt>& body) {
    Stmt& loop = body.front();
    const Stmt& start = loop.children[0];
    if (start.expr && start.expr->kind == ExprKind::Assign &&
        start.expr->operands[0].kind == ExprKind::Identifier)
        clauses.add("private", "", start.expr->operands[0].name.text);
    std::vector<Stmt> round = std::exchange(loop.children[1].children, {});
    Stmt count = loop;
    count.children[1].children.push_back(generate(in, "__rounds++;", span, {}));
    loop.children[1].children.push_back(
        generate(in,
                 "{ __extra __round = __omp_deal(__dealt++, __rounds, __chunk);"
                 "  if (__round++ % __omp_team == __omp_number) $s }",
                 span, std::move(round)));
    const std::string_view in_blocks =
        !clauses.chunk.empty() ? "0" : (clauses.is_static ? "1" : "__omp_in_blocks()");
    const std::string code = fmt::format(
        "{{ long __round = 0; __extra long __dealt = 0, __rounds = 0, __chunk = {};"
        "  __extra if ({}) $s $s }}",
        clauses.chunk.empty() ? "0" : "$e", in_blocks);
    body.insert(body.begin(), std::move(count));
    body = {generate(in, code, span, std::move(body), std::move(clauses.chunk))};
}

Stmt parse_omp_region(Input& in, Span span, bool forks, bool shares_loop) {
    Clauses clauses;
    clauses.waits = shares_loop && !forks;
    while (in.peek().kind != TokenKind::PragmaEnd) {
        if (!in.accept(",")) parse_omp_clause(in, span, forks, shares_loop, clauses);
        if (in.peek().kind == TokenKind::End) in.fail_expected("the end of the line", "add ')'");
    }
    in.take();
    if (shares_loop && in.word() != "for")
        in.fail_expected("a 'for' loop", "put one after 'omp for'");
    const std::size_t first = in.position;
    std::vector<Stmt> body;
    body.push_back(parse_statement(in));
    if (shares_loop) deal_omp_rounds(in, span, clauses, body);
    apply_omp_default(in, first, clauses);
    const std::string region =
        fmt::format("{{ {} {{ {} $s {} }} {} }}", clauses.before, clauses.inside, clauses.after,
                    clauses.waits ? "__wait(&__omp_barrier);" : "");
    if (!forks) return generate(in, region, span, std::move(body));
    // Room for one more than there can be, so that the limit on threads is what stops it.
    const std::string fork = fmt::format(
        "{{ int __size = {}; unsigned long __team[{}]; __omp_fork(__size);"
        "  for (int __i = 0; __i < __size; __i++) __team[__i] = __team_task(parallel, __i, {{"
        "      __omp_number = __task_number; __omp_team = __size; {} }});"
        "  for (int __i = 0; __i < __size; __i++) __join(__team[__i]);"
        "  __omp_join(); }}",
        clauses.team_size.empty() ? "omp_get_max_threads()" : "$e", limits::kThreads + 1, region);
    return generate(in, fork, span, std::move(body), std::move(clauses.team_size));
}

}  // namespace

Stmt parse_pragma(Input& in) {
    const Span span = in.take().span;
    const std::string_view directive = in.take().text;
    if (directive == "atomic") return parse_omp_atomic(in, span);
    if (directive == "parallel") return parse_omp_region(in, span, true, in.accept("for"));
    if (directive == "for") return parse_omp_region(in, span, false, true);
    std::string code;
    if (directive == "critical") {
        const bool is_named = in.accept("(");
        code = fmt::format("synchronized (__omp_critical_{}) {{ $s }}",
                           is_named ? in.expect_name("the section's name").text : "");
        if (is_named) in.expect(")", "after the section's name");
    }
    if (directive == "barrier") code = "__wait(&__omp_barrier);";
    if (directive == "flush") code = "__sync_synchronize();";
    if (directive == "master") code = "if (__omp_number == 0) $s";
    if (code.empty() || in.peek().kind != TokenKind::PragmaEnd) {
        refuse(span, code.empty() ? fmt::format("'omp {}' is", directive) : "a clause here is",
               "parallel, for, critical, atomic, barrier, flush and master are");
    }
    in.take();
    std::vector<Stmt> body;
    if (directive == "critical" || directive == "master") body.push_back(parse_statement(in));
    return generate(in, std::move(code), span, std::move(body));
}

}  // namespace interleave::lang::parse
