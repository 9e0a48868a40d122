#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "game/repair/repair_judge.hpp"

namespace interleave::game {
namespace {

using testing::HasSubstr;

/// With nothing locked and everything allowed, only the automatic rules stand in the way.
std::string verdict_on(const std::string& original, const std::string& repair,
                       std::vector<int> locked = {}) {
    level::Level level;
    level.code = original;
    level::Challenge challenge;
    challenge.goal = vm::FindingSet::standard();
    challenge.locked = std::move(locked);
    const RepairVerdict verdict = RepairJudge(level, challenge).judge(repair);
    return verdict.passed() ? "passed" : verdict.message;
}

std::string counter(const std::string& body, const std::string& start = "int n;") {
    return start + " mutex m;\nthread T[2] { " + body + " }\nfinal { assert(n == 2); }";
}

TEST(RepairRules, AnyCorrectRepairPasses) {
    for (const char* body :
         {"lock(m); n += 1; unlock(m);", "fetch_add(&n, 1);", "atomic { n++; }",
          "transaction { n++; }",
          "while (true) { int old = n; if (CAS(&n, old, old + 1) == old) break; }"}) {
        EXPECT_EQ(verdict_on(counter("n++;"), counter(body)), "passed") << body;
    }
}

TEST(RepairRules, CheapOnesDoNot) {
    const auto verdict = [](const std::string& repair) {
        return verdict_on(counter("n++;"), repair);
    };
    EXPECT_THAT(verdict(counter("n = 2;")), HasSubstr("changes the work"));
    EXPECT_THAT(verdict(counter("n++; n = 2;")), HasSubstr("changes the work"));
    EXPECT_THAT(verdict(counter("/* n++; */", "int n = 2;")), HasSubstr("declaration of `n`"));
    EXPECT_THAT(verdict(counter("if (id == 0) n += 2;")), HasSubstr("`T[1]` never gets to `n++`"));
    EXPECT_THAT(verdict(counter("lock(m); lock(m); n++;")), HasSubstr("deadlock"));
    EXPECT_THAT(verdict(counter("n++; while (true);")), HasSubstr("no way out"));
    EXPECT_THAT(verdict(counter("n++; while (true) remainder();")), HasSubstr("hide its waiting"));
    EXPECT_THAT(verdict("int n; thread T[1] { n += 2; } final { assert(n == 2); }"),
                HasSubstr("`T[1]` is gone"));
    EXPECT_THAT(verdict("int n; thread T[2] { n++; } final { if (false) assert(n == 2); }"),
                HasSubstr("gone or changed"));
    EXPECT_THAT(verdict(counter("n++;", "void assert(bool b) { } int n;")),
                HasSubstr("gone or changed"));
}

TEST(RepairRules, NeitherDaemonNorMainExcusesAFault) {
    const std::string stuck = "semaphore s; thread A { wait(s); } thread B { }";
    EXPECT_THAT(verdict_on(stuck, "semaphore s; daemon thread A { wait(s); } thread B { }"),
                HasSubstr("`A`"));
    EXPECT_THAT(verdict_on(stuck, stuck + " void main() { signal(s); }"),
                HasSubstr("What `main` sets up"));
    EXPECT_EQ(verdict_on(counter("n++;"), counter("wait(s); n++; signal(s);",
                                                  "int n; sem_t s; sem_init(&s, 0, 1);")),
              "passed");
}

TEST(RepairRules, ALockedLineCannotBeShadowedOrSkipped) {
    const std::string original = counter("n++;");
    EXPECT_EQ(verdict_on(original, counter("lock(m); n = n + 1; unlock(m);"), {2}), "passed");
    EXPECT_THAT(verdict_on(original, counter("{ int n; n++; }"), {2}),
                HasSubstr("can finish without `n++` (line 2"));
    EXPECT_THAT(verdict_on(original, counter("fetch_add(&n, 2 * id); if (false) n++;"), {2}),
                HasSubstr("never gets to `n++`"));
}

TEST(RepairRules, AnAssertionCannotBeGuardedAway) {
    const std::string head = "int x; semaphore s; thread A { x = 1; signal(s); } thread B { ";
    EXPECT_EQ(verdict_on(head + "assert(x == 1); }", head + "wait(s); assert(x == 1); }"),
              "passed");
    EXPECT_THAT(verdict_on(head + "assert(x == 1); }", head + "if (x == 1) assert(x == 1); }"),
                HasSubstr("can finish without passing"));
}

TEST(RepairRules, PossibleKeepsTheConcurrency) {
    const auto room = [](const std::string& permits) {
        return "int in; semaphore s = " + permits +
               "; invariant(in <= 2); possible(in == 2);"
               "thread T[3] { wait(s); fetch_add(&in, 1); fetch_add(&in, -1); signal(s); }";
    };
    EXPECT_EQ(verdict_on(room("3"), room("2")), "passed");
    EXPECT_THAT(verdict_on(room("3"), room("1")), HasSubstr("forbids too much"));
}

TEST(RepairRules, GuessedWorkIsFollowedInFewerRunsOfALargeProgram) {
    const auto crowd = [](const std::string& body) {
        return "int n; mutex m; thread T[15] { " + body + " } final { assert(n == 15); }";
    };
    level::Level level;
    level.code = crowd("n++;");
    const RepairVerdict verdict = RepairJudge(level, {}).judge(crowd("lock(m); n++; unlock(m);"));
    EXPECT_TRUE(verdict.passed());
    EXPECT_THAT(verdict.message, HasSubstr("followed only in those that switch threads at waits"));
}

TEST(RepairRules, AnIncompleteSearchIsNotAPass) {
    EXPECT_THAT(verdict_on(counter("n++;"), counter("fetch_add(&n, 1); for (int i = 0; i < 99; "
                                                    "i++) { lock(m); push(q, i); unlock(m); }",
                                                    "int n; queue q;")),
                HasSubstr("not a pass"));
}

}  // namespace
}  // namespace interleave::game
