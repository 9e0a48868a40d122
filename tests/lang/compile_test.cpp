#include <string>
#include <utility>
#include <vector>

#include "lang/compile.hpp"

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

TEST(Errors, NameThePlaceTheCauseAndTheCure) {
    const std::vector<std::pair<std::string, std::string>> examples{
        {"thread A { count_down(l); }", "l | unknown name 'l' | declare it first: latch l;"},
        {"int count; thread T { cuont++; }",
         "cuont | unknown name 'cuont' | did you mean 'count'?"},
        {"thread T { lock(m); }", "m | unknown name 'm' | declare it first: mutex m;"},
        {"semaphore s; thread T { singal(s); }",
         "singal | unknown function 'singal' | did you mean 'signal'?"},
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
