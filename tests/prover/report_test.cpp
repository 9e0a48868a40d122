#include <gtest/gtest.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "game/play/trace_replay.hpp"
#include "level/pack.hpp"
#include "support/random_program.hpp"

namespace interleave::prover {
namespace {

Report search_briefly(const vm::Machine& machine, std::size_t states = 3000) {
    Request request;
    request.limits.max_states = states;
    return check(machine, request);
}

std::string growth_in(const std::string& code) {
    const vm::Machine machine(code, {});
    const Report report = search_briefly(machine, 300);
    EXPECT_FALSE(report.complete()) << code;
    if (!report.growth) return "nothing";
    const std::optional<lang::Span> lock = report.growth->unbalanced;
    return report.growth->name +
           (lock ? " at line " + std::to_string(machine.program().line_of(*lock)) : "");
}

TEST(Growth, IsNamedOnlyWhereThereIsNoBound) {
    EXPECT_EQ(growth_in("int n; thread T { while (true) n++; }"), "n");
    EXPECT_EQ(growth_in("semaphore s; thread T { while (true) signal(s); }"), "s");
    EXPECT_EQ(growth_in("int n; thread T[2] { for (int i = 0; i < 1000000; i++) n++; }"),
              "nothing");
    EXPECT_EQ(growth_in("int n; thread T[2] { while (n != 1000000) fetch_add(&n, 1 - id); }"),
              "nothing");
    EXPECT_EQ(growth_in("int n; thread T[2] { while (true) n = (n + 1) % 1000000; }"), "nothing");
}

TEST(Growth, OfALocksCountNamesTheUnbalancedLock) {
    EXPECT_EQ(
        growth_in(
            "recursive_mutex r; thread T { while (true) {\n lock(r);\n lock(r);\n unlock(r); } }"),
        "r at line 2");
}

TEST(Buffers, HoldAllThatAThreadWithoutLoopsStores) {
    const Report report = search_briefly(
        {"int a, b, c, d, e, f; thread T { a = 1; b = 1; c = 1; d = 1; e = 1; f = 1; } "
         "thread U { int v = a; }",
         {vm::MemoryModel::Tso}});
    EXPECT_TRUE(report.complete());
    EXPECT_EQ(report.buffer_limit, std::nullopt);
}

TEST(Buffers, AVerdictThatRestsOnTheirSizeSaysSo) {
    const Report report =
        search_briefly({"int a; thread T { while (true) a = 1; } thread U { int v = a; }",
                        {vm::MemoryModel::Tso}});
    EXPECT_TRUE(report.complete());
    EXPECT_EQ(report.buffer_limit, 16);
}

TEST(Traces, OfASpinOnAPrivateCopyAreShort) {
    const Finding finding =
        search_briefly(level::builtin_level("hoisted-load")->compile()).findings.at(0);
    EXPECT_LE(finding.schedule.size() + finding.cycle.size(), 4);
}

TEST(Traces, NeverComeBackToAStateOnTheWayToAFinding) {
    int traces = 0;
    for (std::uint32_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
        const test::RandomProgram program = test::random_program(seed);
        const vm::Machine machine(program.code, program.options);
        for (const Finding& finding : search_briefly(machine).findings) {
            game::Run run(machine);
            std::set<vm::State> seen{run.state()};
            for (const vm::Move move : finding.schedule) {
                run.play(move);
                EXPECT_TRUE(seen.insert(run.state()).second || run.fault()) << seed << "\n"
                                                                            << program.code;
            }
            EXPECT_LT(finding.cycle.size(), 150) << seed << "\n" << program.code;
            ++traces;
        }
    }
    EXPECT_GT(traces, 1000);
}

}  // namespace
}  // namespace interleave::prover
