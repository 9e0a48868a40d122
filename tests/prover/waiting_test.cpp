#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "game/play/trace_replay.hpp"
#include "support/random_program.hpp"

namespace interleave::prover {
namespace {

Report search_waits(const vm::Machine& machine, bool plain, std::size_t states = 2'000'000) {
    Request request;
    request.overtaking = true;
    request.plain = plain;
    request.limits.max_states = states;
    return check(machine, request);
}

/// Entries by others in the steps from `start` on.
std::size_t overtakings(const game::Run& run, ThreadId waiter, std::size_t start) {
    return static_cast<std::size_t>(
        std::ranges::count_if(run.past().subspan(start), [&](const game::Step& step) {
            return step.move.thread != waiter && step.move.kind == vm::MoveKind::Run &&
                   enters_section(step.op->code);
        }));
}

/// The bound, once its schedule has been seen to reach it; empty if there is none.
std::optional<std::size_t> bound_of(const std::string& code) {
    const vm::Machine machine(code, {});
    const Overtaking worst = search_waits(machine, false).overtaking.value();
    const Finding trace = worst.trace();
    const game::Replay played = game::replay(machine, trace);
    if (worst.bound) {
        EXPECT_EQ(overtakings(played.run, worst.waiter.value(), worst.way.size()), worst.bound);
    } else {
        EXPECT_TRUE(played.run.loop_from(trace.schedule.size()));
        EXPECT_GT(overtakings(played.run, worst.waiter.value(), trace.schedule.size()), 0);
    }
    return worst.bound;
}

TEST(BoundedWaiting, PetersonLetsTheOtherInOnce) {
    EXPECT_EQ(bound_of(R"(bool wants[2]; int turn;
        thread T[2] { while (true) {
          wants[id] = true; turn = 1 - id;
          while (wants[1 - id] && turn != id);
          critical_section(); wants[id] = false; remainder(); } })"),
              1);
}

TEST(BoundedWaiting, TestAndSetHasNoBound) {
    EXPECT_EQ(bound_of(R"(bool held;
        thread T[2] { while (true) { while (test_and_set(&held)); critical_section(); held = false; remainder(); } })"),
              std::nullopt);
}

TEST(BoundedWaiting, TheWaitingArrayLetsEachOtherInOnce) {
    for (const std::size_t threads : {2U, 3U}) {
        EXPECT_EQ(bound_of(fmt::format("#define N {}\n", threads) + R"(bool held, queued[N];
            thread T[N] { while (true) {
              queued[id] = true;
              bool must_wait = true;
              while (queued[id] && must_wait) must_wait = test_and_set(&held);
              queued[id] = false;
              critical_section();
              int next = (id + 1) % N;
              while (next != id && !queued[next]) next = (next + 1) % N;
              if (next == id) held = false; else queued[next] = false;
              remainder(); } })"),
                  threads - 1);
    }
}

/// Tickets grow for ever, so each thread comes twice: enough to overtake twice if it could.
TEST(BoundedWaiting, TheBakeryLetsEachOtherInOnce) {
    for (const std::size_t threads : {2U, 3U}) {
        EXPECT_EQ(bound_of(fmt::format("#define N {}\n", threads) + R"(bool drawing[N]; int slip[N];
            thread T[N] { for (int visit = 0; visit < 2; visit++) {
              drawing[id] = true;
              int highest = 0;
              for (int j = 0; j < N; j++) { int seen = slip[j]; if (seen > highest) highest = seen; }
              slip[id] = highest + 1;
              drawing[id] = false;
              for (int j = 0; j < N; j++) {
                while (drawing[j]);
                while (slip[j] != 0 && (slip[j], j) < (highest + 1, id));
              }
              critical_section();
              slip[id] = 0; } })"),
                  threads - 1);
    }
}

TEST(BoundedWaiting, ASemaphoreHasABoundOnlyIfItIsStrong) {
    const std::string rest =
        "semaphore s = 1; thread T[3] { while (true) { wait(s); critical_section(); signal(s); } }";
    EXPECT_EQ(bound_of(rest), 2);
    EXPECT_EQ(bound_of("weak " + rest), std::nullopt);
}

TEST(BoundedWaiting, BothSearchesAgree) {
    std::set<std::optional<std::size_t>> bounds;
    for (std::uint32_t seed = 0; seed < 6000 && !HasFailure(); ++seed) {
        const test::RandomProgram program = test::random_program(seed);
        if (program.code.find("critical") == std::string::npos) continue;
        const vm::Machine machine(program.code, program.options);
        const std::optional<Overtaking> plain = search_waits(machine, true, 3000).overtaking;
        if (!plain) continue;
        EXPECT_EQ(search_waits(machine, false).overtaking.value().bound, plain->bound)
            << seed << "\n"
            << program.code;
        bounds.insert(plain->bound);
    }
    EXPECT_GE(bounds.size(), 3);
}

}  // namespace
}  // namespace interleave::prover
