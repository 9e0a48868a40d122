#include <gmock/gmock.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "game/course/verify_level.hpp"
#include "game/editing/code_draft.hpp"
#include "game/repair/effects.hpp"
#include "io/json/json_writer.hpp"
#include "io/text_file.hpp"
#include "support/random_homework.hpp"
#include "support/repairs.hpp"

namespace interleave::game {
namespace {

using test::replaced;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// `terms` are more keys of its one repair.
level::Level level_with(const std::string& code, const std::string& terms) {
    return level::parse_level(
        io::decode_text("a.json", R"({"code": )" + io::JsonOut(code).compact() +
                                      R"(, "challenges": [{"type": "repair", )" + terms + "}]}"));
}

RepairVerdict judged(const std::string& original, const std::string& terms,
                     const std::string& repair) {
    const level::Level level = level_with(original, terms);
    return RepairJudge(level, level.challenges[0]).judge(repair);
}

std::string said(const std::string& original, const std::string& terms, const std::string& repair) {
    const RepairVerdict verdict = judged(original, terms, repair);
    return verdict.passed() ? "passed" : verdict.message;
}

std::string adder(const std::string& body, const std::string& more = "") {
    return "int n, k; mutex m; semaphore s = 1; " + more + "\nthread T[2] {\n" + body +
           "\n}\nfinal { assert(n == 2); }";
}

TEST(Effects, RewordingIsFree) {
    for (const char* terms : {R"("work": "n", "locked": "n++")", R"("locked": "n++")"}) {
        for (const char* body :
             {"lock(m); n = 1 + n; unlock(m);", "lock(m); int old = n; n = old + 1; unlock(m);",
              "add(1);", "lock(m); int* p = &n; ++*p; unlock(m);", "transaction { n += 1; }",
              "fetch_add(&n, 1);"})
            EXPECT_EQ(said(adder("n++;"), terms,
                           adder(body, "void add(int by) { lock(m); n += by; unlock(m); }")),
                      "passed")
                << body;
        EXPECT_EQ(
            said(adder("n++;"), terms,
                 "int total; thread T[2] { atomic { total++; } } final { assert(total == 2); }"),
            "passed");
    }
}

TEST(Effects, ForgedWorkIsRefusedWithItsLine) {
    const auto verdict = [](const std::string& body) {
        return said(adder("n++;"), R"("work": "n")", adder(body));
    };
    EXPECT_THAT(verdict("n = 2;"), HasSubstr("On line 3, `T[0]` can set `n` to 2, where `n++` "
                                             "(line 3 of the original) would store 1."));
    EXPECT_THAT(verdict("n++;\nif (id == 1) n = 2;"),
                AllOf(HasSubstr("On line 4, `T[1]`"), HasSubstr("the original does not do")));
    EXPECT_THAT(verdict("if (id == 1) fetch_add(&n, 2);"),
                HasSubstr("`T[0]` never gets to `n++` (line 3 of the original)"));
    EXPECT_THAT(verdict("fetch_add(&n, 1); progress();"), HasSubstr("hide its waiting"));
}

TEST(Effects, AWeakenedAssertionIsStillChecked) {
    const std::string head = "int x; semaphore s; thread A { x = 1; signal(s); } thread B { ";
    EXPECT_THAT(said(head + "assert(x == 1); }", R"("work": "x")", head + "assert(x >= 0); }"),
                HasSubstr("without passing `assert(x == 1)`"));
    EXPECT_EQ(said(head + "assert(x == 1); }", R"("work": "x")",
                   head + "wait(s); int y = x; assert(1 == y); }"),
              "passed");
    EXPECT_THAT(said(head + "assert(x == 1); }", R"("work": "x")",
                     head + "wait(s); int y = x; y = 1; assert(y == 1); }"),
                HasSubstr("no longer looks at"));
}

/// Else a repair could be refused for lines that it never touched.
TEST(Effects, AnyProgramDoesItsOwnWork) {
    int followed = 0;
    for (std::uint32_t seed = 0; seed < 500 && !HasFailure(); ++seed) {
        const test::RandomProgram program =
            seed % 2 == 0 ? test::random_program(seed) : test::random_homework(seed / 2);
        const vm::Machine machine(program.code, program.options);
        prover::Request request;
        request.plain = true;
        request.limits.max_states = 3000;
        if (!prover::check(machine, request).complete()) continue;
        level::Challenge challenge;
        challenge.work = {"x", "a"};
        challenge.locked = {5, 6, 7, 8};
        const Work work(machine, challenge);
        try {
            check_each_run(work, Behaviour(machine, {}), work.atlas());
        } catch (const std::runtime_error& broken) {
            ADD_FAILURE() << seed << ": " << broken.what() << "\n" << program.code;
        }
        ++followed;
    }
    EXPECT_GT(followed, 300);
}

TEST(Effects, WithNoStatedWorkARepairMayDoMore) {
    const std::string original =
        "int in; thread T[2] {\n fetch_add(&in, 1);\n critical_section(); fetch_add(&in, -1); } "
        "final { assert(in == 0); }";
    const std::string repair =
        "mutex m;" + replaced(original, " critical_section();",
                              "lock(m); critical_section(); unlock(m); if (in > 1) { "
                              "fetch_add(&in, 5); fetch_add(&in, -5); }");
    EXPECT_EQ(said(original, R"("goal": "deadlock")", repair), "passed");
    EXPECT_THAT(said(original, R"("work": "in")", repair), HasSubstr("can set `in`"));
}

TEST(Requirements, EachRefusesWhatItIsForAndNoMore) {
    struct Case {
        std::string requirement;
        std::string body;
        std::string complaint;
        bool has_schedule;
    };
    const std::string spin = "while (test_and_set(&flag)); n++; flag = 0;";
    const std::string in_turn = "if (id == 1) wait(go); n++; signal(go);";
    for (const Case& each : std::vector<Case>{
             {R"({"writes": "n", "holding": "m"})", "wait(s); n++; signal(s);",
              "On line 3, `T[0]` can change `n` without holding `m`", true},
             {R"({"writes": "n", "holding": "s"})", "wait(s); signal(s); fetch_add(&n, 1);",
              "without holding `s`", true},
             {R"({"any_order": "T"})", in_turn, "`T[1]` cannot go first", true},
             {R"({"order": ["T[1]", "T[0]"], "at": "n"})", in_turn,
              "in no run is `n` changed by `T[1]`, then `T[0]`", false},
             {R"({"invariant": "n < 1 || k == 0"})", "wait(s); k = id; n++; k = 0; signal(s);",
              "`n < 1 || k == 0` is false", true},
             {R"({"no_busy_waiting": true})", spin,
              "round and round through `while (test_and_set(&flag))` on line 3", true},
             {R"({"no_lock": true})", spin, "never gets past", true},
             {R"({"uses": "semaphore"})", "wait(s); signal(s); fetch_add(&n, 1);",
              "does not do the job", false},
             {R"({"uses": "fetch_add"})", "atomic { n++; }", "has none", false}}) {
        const std::string terms = R"("work": "n", "requires": )" + each.requirement;
        const RepairVerdict verdict =
            judged(adder("n++;"), terms, adder(each.body, "int flag; semaphore go;"));
        EXPECT_THAT(verdict.message, HasSubstr(each.complaint));
        EXPECT_EQ(verdict.evidence.has_value(), each.has_schedule) << each.requirement;
        EXPECT_EQ(verdict.checklist.at(1).holds, true);
        EXPECT_EQ(verdict.checklist.at(2).holds, false);
        const bool wants_no_lock = each.requirement.find("no_lock") != std::string::npos ||
                                   each.requirement.find("fetch_add") != std::string::npos;
        const std::string right = each.requirement.find("\"m\"") != std::string::npos
                                      ? "lock(m); n++; unlock(m);"
                                      : "wait(s); n++; signal(s);";
        EXPECT_EQ(said(adder("n++;"), terms, adder(wants_no_lock ? "fetch_add(&n, 1);" : right)),
                  "passed")
            << each.requirement;
    }
}

TEST(Requirements, ReadersMustBeAbleToOverlap) {
    const auto room = [](const std::string& take, const std::string& give) {
        return "rwlock l; thread R[2] { " + take + " reading(db) { } " + give +
               " } thread W { write_lock(l); critical(db) { } write_unlock(l); }";
    };
    const std::string terms = R"("requires": {"together": "R", "in": "db"})";
    EXPECT_EQ(said(room("", ""), terms, room("read_lock(l);", "read_unlock(l);")), "passed");
    EXPECT_THAT(said(room("", ""), terms, room("write_lock(l);", "write_unlock(l);")),
                HasSubstr("in no run are `R[0]` and `R[1]` inside"));
}

TEST(Requirements, MistakesInThemAreNamed) {
    for (const auto& [terms, complaint] : std::vector<std::pair<std::string, std::string>>{
             {R"("work": "count")", "count"},
             {R"("requires": {"any_order": "U"})", "no thread \"U\""},
             {R"("requires": {"writes": "n"})", "holding"},
             {R"("requires": {"no_lock": true, "uses": "fence"})", "does not go with"},
             {R"("requires": {"together": "T"})", "no section"},
             {R"("trials": {"text": "more"})", "changes nothing"},
             {R"("trials": {"threads": {"T": 99}})", "32"},
             {R"("fill_in": true)", "marks no place"},
             {R"("requires": {"possible": "n == x"})", "x"},
             {R"("must_fail": {"name": "x", "edits": [["n--", ""]]})", "does not contain"},
             {R"("solution_file": "gone.ilv")", "no such file"}}) {
        try {
            (void)level_with(adder("n++;"), terms);
            ADD_FAILURE() << terms;
        } catch (const io::InputError& error) {
            EXPECT_THAT(error.diagnostic().format(),
                        AllOf(HasSubstr("a.json:1:"), HasSubstr(complaint)));
        }
    }
}

TEST(LargerSizes, HandBackAScheduleOfTheLargerProgram) {
    const std::string terms =
        R"("work": "n", "trials": {"threads": {"T": 3}, "values": {"N": 2}, "final": "assert(n == 6);"})";
    const auto program = [](const std::string& body) {
        return adder("for (int i = 0; i < N; i++) { " + body + " }", "\n#define N 1");
    };
    const RepairVerdict verdict =
        judged(program("n++;"), terms, program("if (id < 2) lock(m); n++; if (id < 2) unlock(m);"));
    EXPECT_THAT(verdict.message,
                HasSubstr("with 3 threads of `T` and `N` at 2, there is a schedule"));
    ASSERT_TRUE(verdict.evidence);
    EXPECT_EQ(verdict.evidence->machine.thread_count(), 3);
    EXPECT_EQ(said(program("n++;"), terms, program("lock(m); n++; unlock(m);")), "passed");
}

constexpr const char* kHarness =
    "int n;\n// >>> variables\n\n// <<<\nthread T[2] {\n  // >>> enter\n\n  // <<<\n  n++;\n  // "
    ">>> leave\n\n  // <<<\n}\nfinal { assert(n == 2); }";

TEST(FillIn, OnlyTheMarkedPlacesCount) {
    const auto filled = [](const std::string& enter, const std::string& leave) {
        return replaced(replaced(replaced(kHarness, "variables\n", "variables\nmutex m;"),
                                 "enter\n", "enter\n" + enter),
                        "leave\n", "leave\n" + leave);
    };
    const auto verdict = [](const std::string& repair) {
        return said(kHarness, R"("fill_in": true)", repair);
    };
    EXPECT_EQ(verdict(filled("lock(m);", "unlock(m); // done") + "\n\n"), "passed");
    EXPECT_THAT(verdict(replaced(filled("", ""), "n++", "fetch_add(&n, 1)")),
                HasSubstr("Line 9 has been changed"));
    EXPECT_THAT(verdict(filled("atomic {", "}")), HasSubstr("Line 7 reaches outside"));
    EXPECT_THAT(verdict(filled("fetch_add(&n, 1); /*", "*/")), HasSubstr("has been changed"));
    EXPECT_THAT(verdict(filled("#define assert(x)", "")), HasSubstr("`#` lines"));
    EXPECT_THAT(verdict(filled("if (id == 0) n = 2; return;", "")), HasSubstr("`n++`"));
}

TEST(FillIn, TheRestIsReadOnlyInTheEditor) {
    const auto level =
        std::make_shared<const level::Level>(level_with(kHarness, R"("fill_in": true)"));
    CodeDraft draft(level, level->challenges.data(), level->code, [] {});
    TextBuffer& buffer = draft.buffer();
    buffer.erase(TextBuffer::Motion::Left);
    buffer.erase(TextBuffer::Motion::Right);
    EXPECT_TRUE(buffer.was_refused());
    buffer.insert("mutex m;");
    buffer.new_line();
    buffer.insert("// <<<");
    buffer.select_all();
    buffer.insert("x");
    EXPECT_EQ(buffer.text(), replaced(kHarness, "variables\n", "variables\nmutex m;\n"));
    draft.revert();
    EXPECT_EQ(buffer.text(), kHarness);
}

TEST(Verify, WarnsOfABrokenSolutionThatStillPasses) {
    const std::string original =
        "mutex m; condition c; bool go;\nthread A { lock(m); wait(c, m); assert(go); unlock(m); "
        "}\nthread B { lock(m); go = true; signal(c); unlock(m); }";
    const std::string terms =
        R"("solution": )" + io::JsonOut(replaced(original, "wait(", "while (!go) wait(")).compact();
    EXPECT_THAT(verify_level(level_with(original, terms)).warnings,
                ElementsAre(HasSubstr("still passes with `while` on line 2 made `if`")));
    const std::string listed =
        R"(, "must_pass": {"name": "if", "solution_edits": [["while", "if"]]})";
    EXPECT_THAT(verify_level(level_with(original, terms + listed)).warnings, IsEmpty());
    const Verification wrong = verify_level(
        level_with(original, terms + replaced(listed, "pass", "fail") +
                                 R"(, "must_pass": {"name": "as it was", "edits": []})"));
    EXPECT_THAT(wrong.problems, AllOf(Contains(HasSubstr("`if` must fail, and passes")),
                                      Contains(HasSubstr("`as it was` must pass"))));
    EXPECT_EQ(wrong.failing_runs.size(), 1);
}

}  // namespace
}  // namespace interleave::game
