#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <random>
#include <ranges>
#include <string>
#include <vector>

#include "game/play/trace_replay.hpp"
#include "native/follow.hpp"
#include "prover/goal_map.hpp"
#include "support/agreement.hpp"
#include "support/random_homework.hpp"
#include "support/random_neighbours.hpp"
#include "support/random_program.hpp"

namespace interleave::prover {
namespace {

using vm::FindingKind;
using vm::MemoryModel;

constexpr std::array kModels{MemoryModel::Sc, MemoryModel::Tso, MemoryModel::Pso};

vm::Machine machine_for(std::uint32_t seed, MemoryModel model) {
    test::RandomProgram program = test::random_program(seed);
    program.options.memory = model;
    return {program.code, program.options};
}

Report search(const vm::Machine& machine, bool liveness = true) {
    Request request;
    request.liveness = liveness;
    request.races = request.outcome_schedules = true;
    request.limits.max_states = 3000;
    return check(machine, request);
}

std::vector<vm::Outcome> outcomes_of(const Report& report) {
    std::vector<vm::Outcome> outcomes;
    outcomes.reserve(report.outcomes.size());
    for (const auto& entry : report.outcomes) outcomes.push_back(entry.first);
    return outcomes;
}

TEST(Properties, BothSearchesAgreeAndEveryTraceReplays) {
    std::map<FindingKind, int> seen;
    const std::uint32_t programs = test::programs_asked_for(1500);
    for (const MemoryModel model : kModels) {
        std::uint32_t compared = 0;
        for (std::uint32_t seed = 0; seed < programs && !HasFailure(); ++seed) {
            const vm::Machine machine = machine_for(seed, model);
            SCOPED_TRACE(std::to_string(seed) + "\n" + machine.program().source.text());
            compared += test::expect_searches_agree(machine, 3000, seen) ? 1 : 0;
        }
        EXPECT_GT(compared, programs * 2 / 3);
    }
    EXPECT_EQ(seen.size(), vm::kFindingNames.size());
}

TEST(Properties, EveryStageAgreesOnProgramsThatKeepTheirLocks) {
    std::map<FindingKind, int> seen;
    const std::uint32_t programs = test::programs_asked_for(1500);
    std::uint32_t compared = 0;
    for (std::uint32_t seed = 0; seed < programs && !HasFailure(); ++seed) {
        const test::RandomProgram program = test::random_homework(seed);
        SCOPED_TRACE(std::to_string(seed) + "\n" + program.code);
        compared +=
            test::expect_searches_agree({program.code, program.options}, 12'000, seen) ? 1 : 0;
    }
    EXPECT_GT(compared, programs / 2);
    EXPECT_EQ(seen.size(), vm::kFindingNames.size());
}

TEST(Properties, EveryStageAgreesOnThreadsThatSeldomMeet) {
    std::map<FindingKind, int> seen;
    const std::uint32_t programs = test::programs_asked_for(300);
    std::uint32_t compared = 0;
    for (std::uint32_t seed = 0; seed < programs && !HasFailure(); ++seed) {
        const test::RandomProgram program = test::random_neighbours(seed);
        SCOPED_TRACE(std::to_string(seed) + "\n" + program.code);
        compared +=
            test::expect_searches_agree({program.code, program.options}, 20'000, seen) ? 1 : 0;
    }
    EXPECT_GT(compared, programs / 2);
}

TEST(Properties, WeakerMemoryOnlyAddsOutcomes) {
    for (std::uint32_t seed = 0; seed < 1000; ++seed) {
        std::vector<vm::Outcome> stronger;
        for (const MemoryModel model : kModels) {
            const Report report = search(machine_for(seed, model), false);
            if (!report.complete()) break;
            EXPECT_TRUE(std::ranges::includes(outcomes_of(report), stronger)) << seed;
            stronger = outcomes_of(report);
        }
    }
}

TEST(Properties, RandomPlayFindsNothingNewAndUndoIsExact) {
    std::mt19937 random(1);
    for (std::uint32_t seed = 0; seed < 900; ++seed) {
        const vm::Machine machine = machine_for(seed, kModels[seed % 3]);
        const Report report = search(machine);
        for (int round = 0; round < 5 && report.complete(); ++round) {
            game::Run run(machine);
            std::vector<vm::State> states{run.state()};
            while (!run.moves().empty() && states.size() < 60) {
                run.play(run.moves()[random() % run.moves().size()]);
                states.push_back(run.state());
                const auto finding =
                    game::finding_at_cursor(run, run.find_loop({}), {FindingKind::DataRace});
                ASSERT_TRUE(!finding || report.kinds().contains(*finding)) << seed;
            }
            ASSERT_TRUE(!run.final_finding() || report.kinds().contains(*run.final_finding()))
                << seed;
            ASSERT_TRUE(!run.has_outcome() ||
                        report.outcomes.contains(machine.outcome(run.state())))
                << seed;
            for (; !states.empty(); states.pop_back(), run.undo())
                ASSERT_EQ(run.state(), states.back()) << seed;
        }
    }
}

TEST(Properties, RealThreadsFollowAnySchedule) {
    std::mt19937 random(2);
    for (std::uint32_t seed = 0; seed < 600; ++seed) {
        game::Run run(machine_for(seed, kModels[seed % 3]));
        while (!run.moves().empty() && run.cursor() < 40)
            run.play(run.moves()[random() % run.moves().size()]);
        const native::Followed followed = native::follow_schedule(run.machine(), run.schedule());
        ASSERT_TRUE(followed.matches_model) << seed << " after " << followed.steps << "\n"
                                            << run.machine().program().source.text();
        EXPECT_EQ(followed.finding, game::finding_at_cursor(run, std::nullopt, {}));
    }
}

/// Tries every schedule of up to `depth` more steps.
void fewest_by_brute_force(game::Run& run, vm::FindingSet goal, int depth, int& fewest) {
    const int switches = count_switches(run.schedule());
    if (switches >= fewest) return;
    const auto finding = game::finding_at_cursor(run, run.find_loop(goal), goal);
    if (finding && goal.contains(*finding)) fewest = switches;
    for (const vm::Move move : depth > 0 ? run.moves() : vm::Schedule()) {
        run.play(move);
        fewest_by_brute_force(run, goal, depth - 1, fewest);
        run.undo();
    }
}

TEST(Properties, ParIsTheFewestSwitches) {
    constexpr int kDepth = 9;
    int compared = 0;
    for (std::uint32_t seed = 0; seed < 400; ++seed) {
        const vm::Machine machine = machine_for(seed, MemoryModel::Sc);
        Request request;
        request.limits.max_states = 400;
        const StateSpace space(machine, request);
        const auto plan = GoalMap(space, vm::FindingSet::standard(), {}).plan(0, std::nullopt, {});
        if (!plan || !plan->is_best) continue;
        const game::Replay won = game::replay(machine, plan->finding);
        EXPECT_EQ(won.finding, plan->finding.kind);
        EXPECT_EQ(count_switches(won.run.schedule()), plan->switches);
        game::Run run(machine);
        int fewest = plan->switches;
        fewest_by_brute_force(run, vm::FindingSet::standard(), kDepth, fewest);
        EXPECT_EQ(fewest, plan->switches) << seed;
        ++compared;
    }
    EXPECT_GT(compared, 50);
}

}  // namespace
}  // namespace interleave::prover
