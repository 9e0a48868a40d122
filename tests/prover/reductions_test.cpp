// What the reductions are to save. That they lose nothing is for the property tests.

#include <gtest/gtest.h>

#include <cstddef>
#include <stop_token>
#include <string>

#include "game/play/trace_replay.hpp"
#include "prover/check.hpp"
#include "prover/folding/folder.hpp"

namespace interleave::prover {
namespace {

/// So many threads run `work` with their ids, and are joined.
vm::Machine pool_of(int threads, const std::string& globals, const std::string& work,
                    const std::string& ending = "", const std::string& opening = "") {
    lang::Environment environment;
    environment.dialect = lang::Dialect::C;
    return {
        "#include <assert.h>\n#include <pthread.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
        "#define N " +
            std::to_string(threads) + "\n" + globals +
            "\nvoid *work(void *argument) { int id = *(int *)argument; " + work +
            " return 0; }\n"
            "int main(void) { pthread_t t[N]; int ids[N];\n" +
            opening +
            "for (int i = 0; i < N; i++) { ids[i] = i; pthread_create(&t[i], 0, work, &ids[i]); }\n"
            "for (int i = 0; i < N; i++) pthread_join(t[i], 0);\n" +
            ending + "}",
        {},
        environment};
}

Report search_within(const vm::Machine& machine, std::size_t states) {
    Request request;
    request.races = true;
    request.limits.max_states = states;
    return check(machine, request);
}

TEST(Reductions, CreatedThreadsAreTwinsWhateverPointersAndIdsTheyHave) {
    const std::string globals =
        "int n, tally[N]; pthread_mutex_t m; struct { int n; pthread_mutex_t m; } box;";
    // Told apart, they would have 6^8 states.
    for (
        const std::string round : {
            "pthread_mutex_lock(&m); n++; pthread_mutex_unlock(&m);",
            "pthread_mutex_lock(&box.m); box.n++; pthread_mutex_unlock(&box.m);",
            "int one = 1, *p = &one; pthread_mutex_lock(&m); n += *p; pthread_mutex_unlock(&m);",
            "pthread_mutex_lock(&m); n++; pthread_mutex_unlock(&m); tally[id]++;",
            R"(int *p = malloc(4); pthread_mutex_lock(&m); *p = 1; n += *p; pthread_mutex_unlock(&m); free(p);)",
            R"(pthread_mutex_lock(&m); printf("%d %lu", id + 1, pthread_self()); n++; pthread_mutex_unlock(&m);)",
        }) {
        const Report report =
            search_within(pool_of(8, globals, "for (int i = 0; i < 5; i++) {" + round + "}",
                                  "assert(n + box.n == 5 * N);"),
                          5000);
        EXPECT_TRUE(report.complete() && report.findings.empty()) << round;
    }
}

TEST(Reductions, APointerLeavesDeclaredThreadsTwins) {
    const std::string body = "for (int i = 0; i < 5; i++) { lock(m); n++; unlock(m); } }";
    const std::string spare = "int spare; int *p = &spare;";
    const std::size_t states = check({"int n; mutex m; thread W[8] {" + body, {}}).states;
    EXPECT_EQ(check({spare + "int n; mutex m; thread W[8] {" + body, {}}).states, states);
    EXPECT_EQ(check({"int n; mutex m; thread W[8] {" + spare + body, {}}).states, states);
}

TEST(Reductions, AThreadThatOnlyGoesRoundIsSeenToWhateverItHasAllocated) {
    for (const std::string body :
         {"int spare; int *p = &spare; while (true) { lock(m); unlock(m); }",
          "int stuck = 1; while (stuck);"}) {
        const vm::Machine machine("mutex m; thread T { " + body + " }", {});
        Sharing sharing(machine);
        Cautions cautions;
        const Folder folder(machine,
                            {.keeps_fairness = false, .sharing = &sharing, .cautions = &cautions});
        vm::State state = machine.initial_state();
        EXPECT_LT(folder.start(state).work, 500) << body;
    }
}

TEST(Reductions, AJoinTakesAnyTwinWithWhatItLeft) {
    const vm::Machine machine =
        pool_of(4, "_Atomic int next; int ticket[N];", "ticket[id] = next++;",
                "assert(ticket[0] != 2 || ticket[3] != 0);");
    Request request;
    request.glances_first = request.hunts = false;
    const Report report = check(machine, request);
    ASSERT_EQ(report.findings.size(), 1);
    EXPECT_EQ(game::replay(machine, report.findings[0]).finding, vm::FindingKind::Assertion);
    // The orders of four tickets, less the two that fail.
    EXPECT_EQ(report.outcomes.size(), 22);
}

TEST(Reductions, TwinsThatAllPollUnderALockAreInALivelock) {
    const vm::Machine machine = pool_of(3, "int go; pthread_mutex_t m;",
                                        "for (int seen;;) do { pthread_mutex_lock(&m); seen = go; "
                                        "pthread_mutex_unlock(&m); } while (!seen);");
    Request request;
    request.glances_first = request.hunts = false;
    EXPECT_NE(check(machine, request).find(vm::FindingKind::Livelock), nullptr);
}

TEST(Reductions, ThreadsThatMeetOnlyInPairsAreSearchedPairByPair) {
    const Report report =
        search_within(pool_of(20, "_Atomic int cell[N];",
                              "cell[id / 2] += id; cell[id / 2] += 1; cell[id / 2] += 2;"),
                      5000);
    EXPECT_TRUE(report.complete() && report.findings.empty());
}

/// Ten threads in a row pass items on, through rings of two slots with `room` permits.
vm::Machine pipeline(int room) {
    return pool_of(
        10,
        "#include <semaphore.h>\n"
        "int *ring[N][2]; sem_t room[N], full[N];",
        R"(
        for (int i = 0; i < 6; i++) {
            int *item;
            if (id == 0) item = calloc(1, sizeof *item);
            else { sem_wait(&full[id - 1]); item = ring[id - 1][i % 2]; sem_post(&room[id - 1]); }
            ++*item;
            if (id == N - 1) { assert(*item == N); free(item); }
            else { sem_wait(&room[id]); ring[id][i % 2] = item; sem_post(&full[id]); }
        })",
        "",
        "for (int i = 0; i < N; i++) { sem_init(&full[i], 0, 0); sem_init(&room[i], 0, " +
            std::to_string(room) + "); }");
}

TEST(Reductions, ASemaphoreHandsDataOver) {
    const Report report = search_within(pipeline(2), 5000);
    EXPECT_TRUE(report.complete() && report.findings.empty());
    EXPECT_NE(search_within(pipeline(3), 5000).find(vm::FindingKind::DataRace), nullptr);
}

TEST(Reductions, ABarrierHandsDataOver) {
    const Report report = search_within(pool_of(12, "int cell[N]; pthread_barrier_t all;", R"(
            for (int i = 0; i < 3; i++) {
                int sum = cell[(id + 1) % N] + cell[(id + N - 1) % N];
                pthread_barrier_wait(&all);
                cell[id] = sum + id;
                pthread_barrier_wait(&all);
            })",
                                                "", "pthread_barrier_init(&all, 0, N);"),
                                        1000);
    EXPECT_TRUE(report.complete() && report.findings.empty());
}

TEST(Reductions, ASearchThatIsStoppedTracesNoMoreOutcomes) {
    std::stop_source stop;
    Request request;
    request.outcome_schedules = true;
    request.limits.stop = stop.get_token();
    request.limits.on_progress = [&](const SearchProgress& progress) {
        if (progress.states > 20'000) stop.request_stop();
    };
    // Each value that `n` comes to is an outcome, a little farther from the start than the last.
    const Report report =
        check(pool_of(3, "_Atomic int n;", "if (id == 0) exit(0); for (;;) n += id;"), request);
    EXPECT_EQ(report.ending, Ending::Interrupted);
    EXPECT_LT(report.outcomes.size(), 1500);
}

}  // namespace
}  // namespace interleave::prover
