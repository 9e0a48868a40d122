#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "lang/compile.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

std::string advice_on(const std::string& code) {
    try {
        return "compiles, with " + std::to_string(compile(code).threads.size());
    } catch (const SourceError& error) {
        return error.suggestion();
    }
}

/// Each as "marked text | message".
std::vector<std::string> warnings_on(const std::string& code) {
    const Program program = compile(code);
    std::vector<std::string> texts;
    texts.reserve(program.warnings.size());
    for (const Warning& warning : program.warnings)
        texts.push_back(std::string(program.source.text(warning.span)) + " | " + warning.message);
    return texts;
}

TEST(Advice, ShowsPseudocodeAsC) {
    EXPECT_THAT(advice_on("int x; thread A { repeat x := x + 1 until x = 3; }"),
                HasSubstr("int x; thread A { do { x = x + 1; } while (!(x == 3)); }"));
    EXPECT_THAT(advice_on("int x; thread A {\nwhile x <> 0 do skip\n}"),
                HasSubstr("while (x != 0);"));
    EXPECT_THAT(advice_on("int x; thread A {\nx = 1\nx = 2\n}"), HasSubstr("x = 1;"));
}

TEST(Advice, NeverOffersAnotherMeaningOrAStub) {
    for (const char* call : {"join()", "pthread_cond_timedwait(&m)", "delay(1)", "relock(m)",
                             "await(s)", "spin()", "get()", "post_all(s)", "produce()"}) {
        EXPECT_THAT(advice_on(std::string("mutex m; semaphore s; thread T { ") + call + "; }"),
                    AllOf(Not(HasSubstr("did you mean")), Not(HasSubstr("declare void")),
                          Not(HasSubstr("compiles")), Not(IsEmpty())))
            << call;
    }
}

TEST(Advice, NamesTheJavaThatIsNotSupported) {
    const std::vector<std::pair<std::string, std::string>> examples{
        {"AtomicInteger n = new AtomicInteger(0);", "Java's 'AtomicInteger'"},
        {"class A { private final AtomicLong n; }", "Java's 'AtomicLong'"},
        {"thread T { Map<Integer, String> m; }", "Java's 'Map'"},
        {"void f(String[] words) {}", "Java's 'String'"},
        {"public interface Shape {}", "Java's 'interface'"},
        {"thread T { new Thread(task).start(); }", "Java's 'Thread'"},
        {"class A {} thread T { int a = new A(); }", "'new A'"},
        {"int a[2]; thread T { for (int x : a) {} }", "'for' over each element"},
    };
    for (const auto& example : examples) {
        EXPECT_THAT([&] { (void)compile(example.first); },
                    testing::ThrowsMessage<SourceError>(
                        AllOf(HasSubstr(example.second), HasSubstr("not supported"))))
            << example.first;
    }
    EXPECT_EQ(advice_on("Thread T {}"), "did you mean 'thread'?");
    EXPECT_THAT(advice_on("typedef int List; int Set; thread T { List n = Set; Set = n; }"),
                HasSubstr("compiles"));
}

TEST(Advice, ASectionIsNoVariable) {
    EXPECT_EQ(advice_on("thread T { critical; }"), "it takes a block: critical { ... }");
}

TEST(Advice, APrototypeDoesNotMakeAStubOfWhatDoesSomething) {
    EXPECT_TRUE(compile("int rand(); thread T { int v = rand(); }").uses(OpCode::Pick));
    EXPECT_TRUE(compile("void exit(int code); thread T { exit(1); }").uses(OpCode::Exit));
    // With another signature, it is the slide's own.
    EXPECT_TRUE(compile("void log(int what); thread T { log(1); }").uses(OpCode::Work));
}

TEST(Warnings, SayWhatAVerdictWouldNotCover) {
    const std::vector<std::pair<std::string, std::string>> examples{
        {"int x; thread T[2] { x++; }", "nothing is being checked"},
        {"int x; thread T[2] { x++; /* critical section */ }",
         "/* critical section */ | nothing is being checked"},
        {"int x; thread T { if (x = 1) critical_section(); }", "x = 1 | this test assigns"},
        {"int x; thread T { assert(x = 1); }", "x = 1 | this test assigns"},
        {"bool b; bool test_and_set() { bool was = b; b = true; return was; } thread T { while "
         "(test_and_set()); critical_section(); }",
         "test_and_set | "},
        {"bool ready(); thread T { if (ready()) critical_section(); }",
         "ready() | 'ready' has no body, so its value is always 0"},
        {"mutex m; thread T[2] { while (true) { if (try_lock(m)) unlock(m); } }",
         "each lap of this loop counts as progress"},
        {"int x; thread T { if (x == 1); critical_section(); }", "; | this ';' is all"},
        {"int f(int a) { if (a) return 1; } thread T { assert(f(0) == 0); }",
         "} | 'f' can end here without a 'return'"},
        {"int x; thread T { x == 1; critical_section(); }",
         "x == 1 | this value is worked out and thrown away"},
        {"int x; void init() { x = 1; } thread T { assert(x == 0); }",
         "init | nothing calls 'init'"},
    };
    for (const auto& [code, expected] : examples)
        EXPECT_THAT(warnings_on(code), ElementsAre(HasSubstr(expected))) << code;
}

TEST(Warnings, LeaveSoundCodeAlone) {
    for (const char* code :
         {"int x, y; thread T { if ((x = y)) critical_section(); }",
          "void work(); thread T { work(); critical_section(); }",
          "int f(int a) { if (a) return 1; else { return 2; } } thread T { assert(f(0)); }",
          "mutex m; thread T[2] { while (true) { if (try_lock(m)) { progress(); unlock(m); } } }",
          "int x; void main() { x = 1; } thread T { assert(x == 1); }"}) {
        EXPECT_THAT(warnings_on(code), IsEmpty()) << code;
    }
}

}  // namespace
}  // namespace interleave::lang
