#include <gmock/gmock.h>

#include "game/play.hpp"

namespace interleave::game {
namespace {

using testing::Contains;
using testing::ElementsAre;

/// Each digit steps that thread by a statement.
Standing after(const std::string& code, std::string_view steps, vm::Options options = {}) {
    Play play({code, options}, {vm::FindingKind::Deadlock});
    for (const char thread : steps) play.step(static_cast<ThreadId>(thread - '0'));
    return play.standing();
}

TEST(Explanations, AStaleTestThatWasNotTheGoal) {
    const Standing standing =
        after("int n = 1; thread T[2] { if (n > 0) n--; } final { assert(n == 0); }", "0110");
    EXPECT_EQ(standing.kind, Standing::Kind::OtherFinding);
    EXPECT_THAT(standing.explanation,
                ElementsAre("All threads finished, but `assert(n == 0)` failed: `n` was -1.",
                            "`T[0]` tested `n` at step 1 and saw 1. `T[1]` made it 0 at step 7, "
                            "too late for that test."));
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
        Contains("`T[0]` put 1 in `a[0]` at step 2, and `T[1]` wrote 2 over it at step 4, before "
                 "anyone had read it."));
}

TEST(Explanations, ASignalIsNotLostOnAThreadThatLookedAfterIt) {
    EXPECT_THAT(after("bool go; mutex m; condition c; thread A { signal(c); } thread B { lock(m); "
                      "if (!go) wait(c, m); }",
                      "0111")
                    .explanation,
                ElementsAre("No thread that is left can take another step.",
                            "`B` sleeps on `c` until it is signalled."));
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
