#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "game/picture/private_facts.hpp"
#include "game/play/player_run.hpp"
#include "game/words/step_text.hpp"

namespace interleave::game {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Each digit steps that thread by a statement.
Standing after(const std::string& code, std::string_view steps, vm::Options options = {}) {
    PlayerRun play({code, options}, {vm::FindingKind::Deadlock});
    for (const char thread : steps) play.step(static_cast<ThreadId>(thread - '0'));
    return play.standing();
}

TEST(Explanations, AStaleTestThatWasNotTheGoal) {
    const Standing standing =
        after("int n = 1; thread T[2] { if (n > 0) n--; } final { assert(n == 0); }", "0110");
    EXPECT_EQ(standing.kind, Standing::Kind::OtherFinding);
    EXPECT_THAT(
        standing.explanation,
        ElementsAre(
            "All threads finished, but `assert(n == 0)` failed: `n` was -1.",
            "`T[0]` saw `n` = 1 at step 1, so went on to `n--`. `T[1]` made it 0 only at step 7.",
            "Had `T[1]` written `n` (step 7) before `T[0]` read it (step 1), this run would not "
            "fail in this way."));
}

/// Every step, every local on the way, and the explanation.
std::string all_that_is_told(const std::string& code, lang::Dialect dialect) {
    lang::Environment environment;
    environment.dialect = dialect;
    PlayerRun play({code, {}, environment}, {});
    std::string told;
    while (!play.is_over()) {
        play.micro_step(ThreadId{0});
        const StepText step = describe_step(play.run(), play.run().cursor() - 1);
        told += step.action + " -> " + step.effect + "\n";
        for (const std::string& fact : private_facts(play.run().view(), ThreadId{0}, false))
            told += "[" + fact + "]\n";
    }
    for (const std::string& sentence : play.standing().explanation) told += sentence;
    return told;
}

TEST(Explanations, EnumsAreToldByName) {
    const std::string body =
        "state = BUSY; int seen = state; if (state == IDLE) seen = IDLE; count = BUSY; count++;"
        "assert(state == DONE && seen == DONE);";
    const std::string globals = "enum { IDLE, BUSY, DONE = -7 }; int state = IDLE, count;";
    const std::string as_level = globals + "thread T {" + body + "}";
    const std::string as_c = "#include <assert.h>\n" + globals + "int main(void) {" + body + "}";
    for (const std::string& told : {all_that_is_told(as_level, lang::Dialect::Level),
                                    all_that_is_told(as_c, lang::Dialect::C)}) {
        for (const char* words : {"state = BUSY -> state = BUSY", "[seen = BUSY]", "[r1 = BUSY]",
                                  "r1 == IDLE", "count = 1", "`state` was BUSY"})
            EXPECT_THAT(told, HasSubstr(words));
    }
    EXPECT_THAT(all_that_is_told("typedef enum { OFF, ON } Mode; struct { Mode mode; } lamp;"
                                 "int main(void) { lamp.mode = ON; lamp.mode = 5; }",
                                 lang::Dialect::C),
                testing::AllOf(HasSubstr("-> lamp.mode = ON"), HasSubstr("-> lamp.mode = 5")));
}

TEST(Explanations, ALostSignal) {
    EXPECT_THAT(
        after("mutex m; condition c; thread A { signal(c); } thread B { lock(m); wait(c, m); }",
              "011")
            .explanation,
        Contains("The signal on `c` from `A` at step 1 was lost: `B` had not gone to sleep yet."));
}

TEST(Explanations, AValueThatCameBack) {
    EXPECT_THAT(
        after("int x; thread A { int old = x; if (CAS(&x, old, 5) == old) assert(false); } thread "
              "B { x = 1; x = 0; }",
              "01100")
            .explanation,
        Contains("`A` read 0 from `x` at step 1, and found 0 there again at step 4. It could not "
                 "tell that `B` had made it 1 at step 2, and that it had come back at step 3."));
}

TEST(Explanations, TwoThreadsInOneSlot) {
    EXPECT_THAT(
        after("int a[2], n; thread T[2] { a[n] = id + 1; n = 1; } final { assert(a[1] != 0); }",
              "0101")
            .explanation,
        Contains(
            "`T[1]` saw `n` = 0 at step 3, so chose `a[0]`. `T[0]` made it 1 only at step 5."));
}

TEST(Explanations, EveryWayOfLosingAnIncrementIsToldAsOne) {
    int lost = 0;
    std::string order = "000111";
    do {
        PlayerRun play({"int n; thread T[2] { n++; } final { assert(n == 2); }", {}},
                       {vm::FindingKind::Assertion});
        for (const char thread : order) play.micro_step(static_cast<ThreadId>(thread - '0'));
        if (play.standing().kind != Standing::Kind::GoalReached) continue;
        EXPECT_THAT(play.standing().explanation,
                    Contains(HasSubstr("both read 0 from `n`, so one increment was lost")))
            << order;
        ++lost;
    } while (std::ranges::next_permutation(order).found);
    EXPECT_EQ(lost, 18);
}

TEST(Explanations, ARaceOnABoolIsNoIncrement) {
    EXPECT_THAT(
        after("bool on; thread T[2] { bool was = on; on = !was; } final { assert(!on); }", "0101")
            .explanation,
        Contains(HasSubstr("both read false from `on`, so one update was lost")));
}

TEST(Explanations, ALockCycleBesideABusyThreadWins) {
    const Standing standing = after(
        "mutex a, b; thread P { lock(a); lock(b); } thread Q { lock(b); lock(a); } "
        "thread Clock { while (true) progress(); }",
        "01");
    EXPECT_EQ(standing.kind, Standing::Kind::GoalReached);
    EXPECT_THAT(
        standing.explanation,
        Contains("`P` and `Q` can never take another step, whatever the other threads do."));
}

TEST(Explanations, AnIdleServerMayBeADaemon) {
    const auto suggests = Contains(HasSubstr("`daemon thread`"));
    EXPECT_THAT(
        after("semaphore s; thread Barber { while (true) wait(s); } thread Customer { signal(s); }",
              "100")
            .explanation,
        suggests);
    EXPECT_THAT(
        after("semaphore s; thread Barber { wait(s); wait(s); } thread Customer { signal(s); }",
              "100")
            .explanation,
        Not(suggests));
    EXPECT_THAT(after("mutex m; thread Barber { while (true) { lock(m); unlock(m); } } thread "
                      "Customer { lock(m); }",
                      "1")
                    .explanation,
                Not(suggests));
}

TEST(Explanations, AWriteThatNeverCameIsGivenNoStep) {
    EXPECT_THAT(after("bool up; thread A { up = true; } thread B { assert(up); }", "1").explanation,
                Contains(HasSubstr("Had `A` written `up` before `B` read it (step 1)")));
}

TEST(Explanations, ALeakedLock) {
    EXPECT_THAT(after("mutex m; thread A { lock(m); } thread B { lock(m); }", "0").explanation,
                Contains("`B` waits for `m`, held by `A`, which has finished."));
}

TEST(Explanations, ABufferThatIsNeverFlushedIsNotFair) {
    EXPECT_THAT(after("bool f; thread A { f = true; } thread B { while (!f); }", "01",
                      {vm::MemoryModel::Tso})
                    .explanation,
                ElementsAre("Steps 2 to 3 leave everything as it was, but that is not fair: the "
                            "store buffer of `A` was never flushed."));
}

}  // namespace
}  // namespace interleave::game
