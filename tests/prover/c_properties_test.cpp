#include <gtest/gtest.h>

#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "game/play/trace_replay.hpp"
#include "game/words/finding_text.hpp"
#include "game/words/step_text.hpp"
#include "native/follow.hpp"
#include "support/agreement.hpp"
#include "support/random_pool.hpp"
#include "support/random_relay.hpp"
#include "support/random_threaded_c.hpp"

namespace interleave::prover {
namespace {

using vm::FindingKind;

std::uint32_t programs() {
    return test::programs_asked_for(200);
}

vm::Machine machine_for(std::uint32_t seed,
                        std::string (*make)(std::uint32_t) = test::random_threaded_c) {
    lang::Environment environment;
    environment.dialect = lang::Dialect::C;
    vm::Options options;
    options.memory = seed % 5 < 3 ? vm::MemoryModel::Sc : id_at<vm::MemoryModel>(seed % 5 - 2);
    options.reuses_blocks = seed % 7 == 0;
    options.keeps_output = seed % 3 == 0;
    options.spurious_wakeups = seed % 4 < 2;
    return {make(seed), options, environment};
}

Report search_c(const vm::Machine& machine) {
    Request request;
    request.races = true;
    request.limits.max_states = 20'000;
    request.limits.max_work = 500'000;
    return check(machine, request);
}

TEST(CProperties, BothSearchesAgreeAndEveryFindingIsReplayedAndExplained) {
    std::map<FindingKind, int> seen;
    std::uint32_t compared = 0;
    for (std::uint32_t seed = 0; seed < programs() && !HasFailure(); ++seed) {
        SCOPED_TRACE(std::to_string(seed) + "\n" + test::random_threaded_c(seed));
        const vm::Machine machine = machine_for(seed);
        if (!test::expect_searches_agree(machine, 20'000, seen)) continue;
        ++compared;
        for (const Finding& finding : search_c(machine).findings) {
            const game::Replay replay = game::replay(machine, finding);
            EXPECT_FALSE(game::explain_finding(replay.run, finding.kind, replay.loop).empty());
        }
    }
    EXPECT_GT(compared, programs() / 2);
    for (const FindingKind kind :
         {FindingKind::Assertion, FindingKind::Error, FindingKind::Deadlock, FindingKind::DataRace})
        EXPECT_GT(seen[kind], 0) << name_of(kind);
}

TEST(CProperties, BothSearchesAgreeOnThreadsThatStartAlike) {
    std::map<FindingKind, int> seen;
    std::uint32_t compared = 0;
    for (std::uint32_t seed = 0; seed < programs() && !HasFailure(); ++seed) {
        SCOPED_TRACE(std::to_string(seed) + "\n" + test::random_pool(seed));
        compared +=
            test::expect_searches_agree(machine_for(seed, test::random_pool), 30'000, seen) ? 1 : 0;
    }
    EXPECT_GT(compared, programs() / 2);
    for (const FindingKind kind :
         {FindingKind::Assertion, FindingKind::Error, FindingKind::Deadlock, FindingKind::DataRace})
        EXPECT_GT(seen[kind], 0) << name_of(kind);
}

TEST(CProperties, BothSearchesAgreeOnDataThatIsHandedOver) {
    std::map<FindingKind, int> seen;
    std::uint32_t compared = 0;
    const std::uint32_t relays = test::programs_asked_for(90);
    for (std::uint32_t seed = 0; seed < relays && !HasFailure(); ++seed) {
        lang::Environment environment;
        environment.dialect = seed % 3 == 0 ? lang::Dialect::Level : lang::Dialect::C;
        const test::RandomProgram program = test::random_relay(seed, environment.dialect);
        SCOPED_TRACE(std::to_string(seed) + "\n" + program.code);
        const vm::Machine machine(program.code, program.options, environment);
        compared += test::expect_searches_agree(machine, 10'000, seen) ? 1 : 0;
    }
    EXPECT_GT(compared, relays / 2);
    // A hand-over that is broken shows as a race, and one that is sound as none.
    EXPECT_GT(seen[FindingKind::DataRace], compared / 8);
    EXPECT_LT(seen[FindingKind::DataRace], compared * 4 / 5);
}

TEST(CProperties, RandomPlayFindsNothingNewAndUndoIsExact) {
    std::mt19937 random(1);
    for (std::uint32_t seed = 0; seed < programs() && !HasFailure(); ++seed) {
        SCOPED_TRACE(std::to_string(seed) + "\n" + test::random_threaded_c(seed));
        const vm::Machine machine = machine_for(seed);
        const Report report = search_c(machine);
        for (int round = 0; round < 3 && report.complete(); ++round) {
            game::Run run(machine);
            std::vector<vm::State> states{run.state()};
            while (!run.moves().empty() && states.size() < 200) {
                run.play(run.moves()[random() % run.moves().size()]);
                states.push_back(run.state());
                const auto finding = game::finding_at_cursor(run, {}, {FindingKind::DataRace});
                ASSERT_TRUE(!finding || report.kinds().contains(*finding)) << name_of(*finding);
            }
            EXPECT_TRUE(!run.has_outcome() ||
                        report.outcomes.contains(machine.outcome(run.state())));
            run.for_each_step(
                [](const game::Step& step, const vm::View& before, const vm::View& after) {
                    EXPECT_NE(game::describe_step(step, before, after).thread, "");
                });
            for (; !states.empty(); states.pop_back(), run.undo())
                ASSERT_EQ(run.state(), states.back());
        }
    }
}

TEST(CProperties, RealThreadsFollowAnySchedule) {
    std::mt19937 random(2);
    for (std::uint32_t seed = 0; seed < programs() && !HasFailure(); ++seed) {
        SCOPED_TRACE(std::to_string(seed) + "\n" + test::random_threaded_c(seed));
        game::Run run(machine_for(seed));
        while (!run.moves().empty() && run.cursor() < 120)
            run.play(run.moves()[random() % run.moves().size()]);
        const native::Followed followed = native::follow_schedule(run.machine(), run.schedule());
        EXPECT_TRUE(followed.matches_model) << "after " << followed.steps;
        EXPECT_EQ(followed.finding, game::finding_at_cursor(run, std::nullopt, {}));
    }
}

}  // namespace
}  // namespace interleave::prover
