#include <gmock/gmock.h>

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "game/play/trace_replay.hpp"
#include "game/words/verdict_text.hpp"
#include "prover/goal_map.hpp"
#include "support/agreement.hpp"
#include "vm/sampling/long_loop.hpp"

namespace interleave::prover {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using vm::FindingKind;

vm::Machine c_program(const std::string& code) {
    lang::Environment environment;
    environment.dialect = lang::Dialect::C;
    return {
        "#include <pthread.h>\n#include <assert.h>\n#include <stdlib.h>\n" + code, {}, environment};
}

Report within(std::size_t states, const vm::Machine& machine, Request request = {}) {
    request.limits.max_states = states;
    Report report = check(machine, request);
    for (const Finding& finding : report.findings)
        EXPECT_EQ(game::replay(machine, finding).finding, finding.kind);
    return report;
}

void expect_proved_within(std::size_t states, const vm::Machine& machine) {
    Request request;
    request.races = true;
    const Report report = within(states, machine, request);
    EXPECT_TRUE(report.complete()) << machine.program().source.text();
    EXPECT_THAT(report.kinds().kinds(), IsEmpty());
}

TEST(Stages, WhatNoOtherThreadTouchesCostsNoStates) {
    expect_proved_within(
        100, {"int a[600]; thread W[12] { for (int i = id; i < 600; i += 12) a[i] = i; }", {}});
    expect_proved_within(100, {"int n[9]; mutex m[9]; thread W[9] { for (int i = 0; i < 9; i++) { "
                               "lock(m[id]); n[id]++; unlock(m[id]); } }",
                               {vm::MemoryModel::Pso}});
    expect_proved_within(100, c_program(R"(struct part { int from; long sum; }; int data[400];
        void *add(void *p) { struct part *part = p; for (int i = 0; i < 50; i++) part->sum += data[part->from + i]; return p; }
        int main(void) { pthread_t t[8]; long total = 0; for (int i = 0; i < 400; i++) data[i] = 1;
          for (int i = 0; i < 8; i++) { struct part *p = calloc(1, sizeof *p); p->from = 50 * i; pthread_create(t + i, 0, add, p); }
          for (int i = 0; i < 8; i++) { struct part *p; pthread_join(t[i], (void **)&p); total += p->sum; free(p); }
          assert(total == 400); })"));
}

TEST(Stages, ASectionUnderOneLockIsOneStride) {
    for (const auto& [declaration, take, give] : {std::tuple{"mutex m;", "lock(m);", "unlock(m);"},
                                                  {"semaphore m = 1;", "wait(m);", "signal(m);"}})
        expect_proved_within(
            130, {std::string(declaration) + "int n; thread W[4] { for (int i = 0; i < 5; i++) { " +
                      take + "n++; assert(n > 0);" + give + "} }",
                  {}});
}

TEST(Stages, ARaceInOneRareOrderIsNotTakenForALockedSection) {
    Request request;
    request.races = true;
    request.glances_first = request.hunts = false;
    const vm::Machine machine(
        "mutex m; int n, x; thread A[2] { for (int i = 0; i < 6; i++) { lock(m); n = (n * 3 + id) "
        "% 1000; x++; unlock(m); } }"
        "thread B { lock(m); int seen = n; unlock(m); if (seen == 273) x = 0; }",
        {});
    EXPECT_THAT(within(100'000, machine, request).kinds().kinds(),
                ElementsAre(FindingKind::DataRace));
}

TEST(Stages, ASpuriousWakeUpNeedsOnlyAPrivateStepBesideIt) {
    const vm::Machine machine(
        "mutex m; condition c; semaphore s; thread A { wait(s); lock(m); wait(c, m); "
        "assert(false); }"
        "thread B { signal(s); yield(); }",
        {.spurious_wakeups = true});
    EXPECT_THAT(within(1000, machine).kinds().kinds(),
                ElementsAre(FindingKind::Assertion, FindingKind::Deadlock));
}

TEST(Stages, AWayIsRetracedPastBlocksThatLeakInEitherOrder) {
    const vm::Machine machine =
        c_program(R"(struct node { int value; struct node *next; } *head, fixed;
        void *add(void *p) { struct node *n = calloc(1, sizeof *n); n->next = head; head = n; head = &fixed; head->value++; return p; }
        int main(void) { pthread_t a, b; pthread_create(&a, 0, add, 0); pthread_create(&b, 0, add, 0);
          pthread_join(a, 0); pthread_join(b, 0); })");
    std::map<FindingKind, int> seen;
    EXPECT_TRUE(test::expect_searches_agree(machine, 50'000, seen));
}

TEST(Stages, AProgramTooLargeToProveStillShowsItsBugs) {
    const Report counter = within(
        2000,
        {"int n; thread W[6] { for (int i = 0; i < 40; i++) n++; } final { assert(n == 240); }",
         {}});
    EXPECT_FALSE(counter.complete());
    ASSERT_THAT(counter.kinds().kinds(), ElementsAre(FindingKind::Assertion));
    EXPECT_LE(count_switches(counter.findings[0].schedule), 7);
    const Report table = within(2000, {"mutex f[30]; thread P[30] { while (true) { lock(f[id]); "
                                       "lock(f[(id + 1) % 30]); progress();"
                                       "unlock(f[id]); unlock(f[(id + 1) % 30]); } }",
                                       {}});
    EXPECT_THAT(table.kinds().kinds(), ElementsAre(FindingKind::Deadlock, FindingKind::Starvation));
}

TEST(Stages, EachFindingIsPassedOnAndTheFirstCanBeTheLast) {
    const vm::Machine machine(
        "int n; semaphore s; thread W[2] { n++; } thread X { assert(n != 1); wait(s); }", {});
    std::vector<FindingKind> heard;
    Request request;
    request.on_finding = [&](const Finding& finding) { heard.push_back(finding.kind); };
    EXPECT_TRUE(check(machine, request).complete());
    EXPECT_THAT(heard, ElementsAre(FindingKind::Assertion, FindingKind::Deadlock));
    request.stops_at = vm::FindingSet::standard();
    for (const bool plain : {false, true}) {
        request.plain = plain;
        const Report report = check(machine, request);
        EXPECT_EQ(report.ending, Ending::FirstFinding);
        EXPECT_THAT(report.kinds().kinds(), ElementsAre(FindingKind::Assertion));
    }
}

TEST(Stages, TwinsAreTakenForEachOtherInCyclesToo) {
    Request request;
    request.overtaking = true;
    const Report report = within(5000,
                                 {"semaphore s = 1; thread T[9] { while (true) { wait(s); "
                                  "critical_section(); signal(s); } }",
                                  {}},
                                 request);
    EXPECT_TRUE(report.complete());
    EXPECT_THAT(report.kinds().kinds(), IsEmpty());
    ASSERT_TRUE(report.overtaking);
    EXPECT_EQ(report.overtaking->bound, 8);
}

TEST(Stages, AStarvedThreadThatIsOvertakenNeedsNoSearchForABound) {
    Request request;
    request.overtaking = true;
    const Report report = within(2000,
                                 {"weak semaphore s = 1; thread T[12] { while (true) { wait(s); "
                                  "critical_section(); signal(s); } }",
                                  {}},
                                 request);
    ASSERT_TRUE(report.complete() && report.overtaking);
    EXPECT_EQ(report.overtaking->bound, std::nullopt);
    EXPECT_LT(report.states, 250);
}

TEST(Stages, LongLoopsAreHopelessOnlyIfTheirRoundsMultiplyBeyondMemory) {
    const auto counter = [](const std::string& threads, const std::string& rounds) {
        return vm::Machine(
            "int n; thread W[" + threads + "] { for (int i = 0; i < " + rounds + "; i++) n = 1; }",
            {});
    };
    EXPECT_FALSE(vm::has_hopeless_loops(counter("2", "1000")));
    EXPECT_FALSE(vm::has_hopeless_loops(counter("8", "400")));
    EXPECT_TRUE(vm::has_hopeless_loops(counter("4", "1000")));
    EXPECT_TRUE(vm::has_hopeless_loops(counter("2", "10000000")));
}

TEST(Stages, GivingUpSaysWhatToShrink) {
    const vm::Machine machine(
        "#define K 25\nint n; thread Idle[9] { }\nthread W[5] {\n for (int j = 0; j < 99; j++);\n "
        "for (int i = 0; i < K; i++) n++; }",
        {});
    EXPECT_THAT(game::explain_incomplete(machine, within(2000, machine)),
                AllOf(HasSubstr("fewer than 5 threads of `W` (line 3)"),
                      HasSubstr("`i < K` on line 5 go round fewer than 25 times")));
}

}  // namespace
}  // namespace interleave::prover
