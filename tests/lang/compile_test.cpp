#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/compile.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lang/program/op_text.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

using testing::ElementsAre;

std::vector<std::string> ops_of(const std::string& code, CompileOptions options = {}) {
    const Program program = compile(code, options);
    const Routine& routine = program.threads.front().code;
    std::vector<std::string> texts;
    texts.reserve(routine.end());
    for (Pc pc = 0; pc < routine.end(); ++pc)
        texts.push_back(op_text(program, routine, routine.ops[pc]));
    return texts;
}

/// "marked text | message | suggestion"
std::string error_of(const std::string& code) {
    try {
        return "compiles, with " + std::to_string(compile(code).threads.size());
    } catch (const SourceError& error) {
        return std::string(Source(code).text(error.span())) + " | " + error.what() + " | " +
               error.suggestion();
    }
}

Program compile_c(const std::string& code) {
    Environment environment;
    environment.dialect = Dialect::C;
    return compile(code, {}, environment);
}

TEST(Expansion, EachSharedAccessIsAStepAndBracesAreNone) {
    EXPECT_THAT(ops_of("int n; thread T { { n++; } /* c */ ; }"),
                ElementsAre("r1 = n", "r1 = r1 + 1", "n = r1"));
    EXPECT_THAT(ops_of("bool f[2]; int t; thread T[2] { while (f[1 - id] && t == 1); }"),
                ElementsAre("r1 = f[1]", "test r1", "r1 = t", "test r1 == 1"));
    EXPECT_THAT(ops_of("bool f; thread T { while (!f); }", {true}),
                ElementsAre("r1 = f (hoisted)", "test r1"));
    EXPECT_THAT(ops_of("monitor M { condition c; void f() { wait(c); } } thread T { M.f(); }"),
                ElementsAre("enter M", "wait(c)", "re-enter M", "leave M"));
}

TEST(Expansion, CodeFromSlidesMeansWhatItDid) {
    EXPECT_EQ(ops_of("int\u00A0n; thread T { n\u2013; \u2014n; n = n \u2013 1; if (n \u2264 "
                     "\u22122) n\u2014; } // \u201Cquoted\u201D"),
              ops_of("int n; thread T { n--; --n; n = n - 1; if (n <= -2) n--; }"));
}

TEST(Expansion, CallsAreSharedOnlyWhenExpandingThemPassesALimit) {
    const auto chain = [](int length, const std::string& body) {
        std::string code = "int f0(int x) { return x; }";
        for (int i = 1; i <= length; ++i)
            code +=
                fmt::format("int f{}(int x) {{ {} }}", i, fmt::format(fmt::runtime(body), i - 1));
        return compile_c(code + fmt::format("int main(void) {{ return f{}(1); }}", length));
    };
    // Registers, then cells of locals.
    for (const std::string body :
         {"return x * 2 + f{}(x);", "int a[64], b[64], c[64]; return f{}(x);"}) {
        EXPECT_FALSE(chain(3, body).uses(OpCode::Call)) << body;
        EXPECT_TRUE(chain(50, body).uses(OpCode::Call)) << body;
    }
}

TEST(Expansion, MarksTheOpsThatOnlyPrepare) {
    const Program program = compile_c(
        "int main(int argc, char **argv) { int a, b = 0, c[2], (*f)(void); b = 0; return b; }");
    const Routine& main = program.threads.front().code;
    std::vector<std::string> prepared;
    for (const Op& op : main.ops) {
        const Operand& local = op.code == OpCode::LocalFill ? op.a : op.result;
        if (op.only_prepares) prepared.push_back(main.locals[index_of(local.local)].name);
    }
    EXPECT_THAT(prepared, ElementsAre("argc", "argv", "a", "c", "f"));
}

TEST(Expansion, MarksAnIfByWhatItIsAndNotByItsText) {
    const Program program =
        compile("#define UNLESS(x) if (!(x))\nint iffy; thread T { iffy = 1; UNLESS(iffy) {} }");
    std::vector<std::string_view> marked;
    for (const Statement& statement : program.threads.front().code.statements) {
        if (statement.is_if) marked.push_back(program.source.text(statement.span));
    }
    EXPECT_THAT(marked, ElementsAre("UNLESS(iffy)"));
}

TEST(Constants, TheNameOfAFunctionIsANarrowString) {
    EXPECT_THAT(compile_c("int main(void) { return *__func__; }").strings, ElementsAre("main"));
}

TEST(Constants, NotANumberIsOnlyUnequal) {
    const Word nan = word_of(std::numeric_limits<double>::quiet_NaN());
    using enum Operator;
    for (const Operator test : {Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual})
        EXPECT_EQ(apply(test, nan, nan, Scalar::Double), Word{test == NotEqual});
}

TEST(Errors, AnAtomicLoadNeedsAVariable) {
    EXPECT_EQ(error_of("int n; thread T { atomic_load(&(n + 1)); }"),
              "(n + 1) | expected a variable here | write a name, or one element of an array");
}

TEST(Errors, AValueForAnEmptyStructIsMarked) {
    EXPECT_THAT(error_of("struct none {} n = {7}; thread T {}"),
                testing::StartsWith("7 | 'n' has room for 0"));
}

TEST(Errors, NameThePlaceTheCauseAndTheCure) {
    const std::vector<std::pair<std::string, std::string>> examples{
        {"thread A { count_down(l); }", "l | unknown name 'l' | declare it first: latch l;"},
        {"int count; thread T { cuont++; }",
         "cuont | unknown name 'cuont' | did you mean 'count'?"},
        {"thread T { lock(m); }", "m | unknown name 'm' | declare it first: mutex m;"},
        {"semaphore s; thread T { singal(s); }",
         "singal | unknown function 'singal' | did you mean 'signal'?"},
        {"semaphore s; thread T { signl(s); }",
         "signl | unknown function 'signl' | did you mean 'signal'?"},
        {"mutex m; thread T { lok(m); }", "lok | unknown function 'lok' | did you mean 'lock'?"},
        {"monitor M { void f() { wait(c); } } thread T { M.f(); }",
         "c | unknown name 'c' | declare it first: condition c;"},
        {"mutex m; thread T { wait(c, m); }",
         "c | unknown name 'c' | declare it first: condition c;"},
        {"thread T { wait(s); }", "s | unknown name 's' | declare it first: semaphore s;"},
        {"semaphor s; thread T { }",
         "semaphor | expected a declaration, found 'semaphor' | did you mean 'semaphore'?"},
        {"int x thread T { }", " | expected ';' after the declaration | add ';' here"},
        {"thread T { if (1) { }", "{ | this '{' is never closed | add the matching '}'"},
        {"mutex m; thread T { wait(m); }",
         "wait | 'wait' does not work on the mutex 'm' | its operations are lock, unlock, "
         "try_lock"},
        {"mutex m; void f() { lock(m); } thread T { atomic { f(); } }",
         "lock(m) | this may block, but 'atomic' and 'assert' run as one step | move it out, "
         "keeping its value in a local if you need it"},
        {"hansen monitor M { int n; condition c; void f() { signal(c); n++; } } thread T { }",
         "signal(c) | in a Hansen monitor, signal must be the last thing a call does | move it to "
         "the end, or use a hoare or mesa monitor"},
        {"monitor M { int n; } thread T { M.n = 1; }",
         "M.n | 'n' is private to monitor M | reach it through one of the monitor's functions"},
        {"mutex m; thread T { transaction { lock(m); } }",
         "lock(m) | this cannot be rolled back, so it cannot be in a transaction | a transaction "
         "may only read, write and assert"},
        {"int x; invariant(x++); thread T { }",
         "x++ | an invariant or 'possible' may only read | read variables directly; a monitor's "
         "are Name.variable"},
        {"thread T[33] { }", "33 | the number of threads cannot be 33 | use 1 to 32"},
        {"int x = 4294967296; thread T { }",
         "4294967296 | 4294967296 does not fit in 'int' | use a wider type, or a cast"},
    };
    for (const auto& [code, expected] : examples) EXPECT_EQ(error_of(code), expected);
}

}  // namespace
}  // namespace interleave::lang
