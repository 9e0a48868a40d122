#include <gmock/gmock.h>

#include <cstdint>
#include <stop_token>

#include "native/comparison.hpp"
#include "native/lock_lab.hpp"
#include "support/cases.hpp"
#include "support/random_program.hpp"

namespace interleave::native {
namespace {

using vm::FindingKind;

Tally run(const vm::Machine& machine, std::uint64_t trials, double seconds) {
    TrialRequest request;
    request.trials = trials;
    request.budget = Seconds(seconds);
    return run_trials(machine, Plan(machine), request);
}

void expect_the_model_allows(const vm::Machine& machine, std::uint64_t trials, double seconds) {
    if (Plan(machine).refusal || !hardware_model()) return;
    const Tally tally = run(machine, trials, seconds);
    prover::Limits limits;
    limits.max_states = 20'000;
    ModelVerdicts verdicts;
    prove_models(machine, tally, limits, verdicts);
    for (const ComparisonRow& row : compare(tally, verdicts)) {
        const bool is_ruled_out = row.stronger_models_rule_it_out &&
                                  (!row.explained_by || row.explained_by > hardware_model());
        EXPECT_FALSE(row.count > 0 && is_ruled_out)
            << (row.finding ? name_of(*row.finding) : testing::PrintToString(row.outcome)) << "\n"
            << machine.program().source.text();
    }
}

TEST(RealThreads, AQuickProofKeepsOnlyCompleteSearches) {
    const auto quick = [](const char* code) {
        return prove_models_if_quick({code, {}}, {}, {}).reports;
    };
    const auto small = quick("int x; thread A { x = 1; } thread B { x = 2; }");
    ASSERT_TRUE(small[index_of(vm::MemoryModel::Sc)] && small[index_of(vm::MemoryModel::Tso)]);
    EXPECT_EQ(small.front()->outcomes.size(), 2U);
    for (const auto& report : quick("int x; thread A[2] { while (true) x = x * 3 + id + 1; }"))
        EXPECT_FALSE(report);
}

TEST(RealThreads, DoNothingInAnyCaseThatThisHardwaresModelRulesOut) {
    for (const test::Case& example : test::stored_cases())
        expect_the_model_allows({example.code, example.options}, 20'000, 0.1);
}

TEST(RealThreads, NorInRandomPrograms) {
    for (std::uint32_t seed = 0; seed < 250; ++seed) {
        const test::RandomProgram program = test::random_program(seed);
        expect_the_model_allows({program.code, program.options}, 500, 0.01);
    }
}

TEST(RealThreads, TellDeadlockAndLivelockFromSlowness) {
    using testing::ElementsAre;
    using testing::Pair;
    for (const bool one_core : {false, true}) {
        vm::Options options;
        options.one_core = one_core;
        EXPECT_THAT(run({"mutex m; thread T[5] { lock(m); }", options}, 20, 600).findings,
                    ElementsAre(Pair(FindingKind::Deadlock, 20)));
        EXPECT_THAT(run({"bool go; thread T[3] { while (!go); }", options}, 5, 600).findings,
                    ElementsAre(Pair(FindingKind::Livelock, 5)));
        const Tally slow = run(
            {"bool go; event e; thread A { for (int i = 0; i < 2000000; i++); go = true; set(e); }"
             "thread B { wait(e); } thread C { while (!go); }",
             options},
            1, 600);
        EXPECT_THAT(slow.outcomes, ElementsAre(Pair(vm::Outcome{1}, 1)));
    }
}

TEST(RealThreads, AnEndlessLevelStopsOnRequestAndCountsEntries) {
    const vm::Machine machine(
        "mutex m; thread T[2] { while (true) { lock(m); critical_section(); unlock(m); } }", {});
    std::stop_source stop;
    TrialRequest request;
    request.budget = Seconds(600);
    request.stop = stop.get_token();
    request.on_progress = [&](const Tally& so_far) {
        if (so_far.threads.at(0).entries > 0 && so_far.threads.at(1).entries > 0)
            stop.request_stop();
    };
    const Tally tally = run_trials(machine, Plan(machine), request);
    EXPECT_EQ(tally.unfinished, 1);
    EXPECT_TRUE(tally.findings.empty());
    EXPECT_GT(tally.threads[0].longest_wait.count(), 0);
}

TEST(RealThreads, AnIdleDaemonIsFinishedAndMainRunsFirst) {
    const Tally tally =
        run({"semaphore order, served; int meals; void main() { meals = 10; } "
             "daemon thread Cook { while (true) { wait(order); meals++; signal(served); } } "
             "thread Diner[2] { signal(order); wait(served); } final { assert(meals == 12); }",
             {}},
            200, 60);
    EXPECT_TRUE(tally.findings.empty());
    ASSERT_EQ(tally.outcomes.size(), 1);
    EXPECT_EQ(tally.outcomes.begin()->second, 200);
}

TEST(RealThreads, ADeadlockIsSeenBesideABusyThread) {
    const Tally tally =
        run({"mutex a, b; barrier both = 2; thread P { lock(a); wait(both); lock(b); } "
             "thread Q { lock(b); wait(both); lock(a); } thread Clock { while (true) progress(); }",
             {}},
            3, 60);
    EXPECT_EQ(tally.findings.at(FindingKind::Deadlock), 3);
}

TEST(RealThreads, EveryLockSurvivesALevelThatDeadlocks) {
    const vm::Machine machine("mutex m; thread T[3] { lock(m); }", {});
    for (const LockInfo& lock : kLocks)
        EXPECT_GT(measure_lock(machine, Plan(machine), lock, Seconds(0.25), {}, {})
                      .acquisitions_per_second,
                  0)
            << lock.name;
}

TEST(RealThreads, WhatCannotBeRealIsRefusedOrLabelled) {
    vm::Options one_core;
    one_core.one_core = true;
    EXPECT_THAT(*Plan({"thread T { disable_interrupts(); }", one_core}).refusal,
                testing::HasSubstr("Only the kernel"));
    EXPECT_THAT(Plan({"int x; thread T { atomic { x++; } }", {}}).notes,
                testing::Contains(testing::HasSubstr("Emulated")));
}

}  // namespace
}  // namespace interleave::native
