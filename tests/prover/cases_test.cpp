#include <set>
#include <string>

#include "support/cases.hpp"

#include <gtest/gtest.h>

#include "game/play/trace_replay.hpp"
#include "level/trace.hpp"
#include "prover/check.hpp"

namespace interleave::test {
namespace {

void expect_right_answers(const Case& example, bool plain) {
    const vm::Machine machine(example.code, example.options);
    prover::Request request;
    request.plain = plain;
    request.races = example.races;
    request.liveness = example.liveness;
    request.outcome_schedules = true;
    const prover::Report report = prover::check(machine, request);
    ASSERT_TRUE(report.complete());

    std::set<std::string> findings;
    for (const prover::Finding& finding : report.findings) {
        findings.emplace(vm::name_of(finding.kind));
        EXPECT_EQ(game::replay(machine, finding).finding, finding.kind);
    }
    EXPECT_EQ(findings, example.findings);

    std::set<std::string> outcomes;
    for (const auto& [outcome, schedule] : report.outcomes) {
        outcomes.insert(
            canonical_json(level::outcome_to_json(machine.program(), outcome).compact()));
        game::Run run(machine);
        for (const vm::Move move : schedule) {
            ASSERT_TRUE(run.is_legal(move));
            run.play(move);
        }
        EXPECT_TRUE(run.has_outcome());
        EXPECT_EQ(machine.outcome(run.state()), outcome);
    }
    EXPECT_EQ(outcomes, example.outcomes);
}

class StoredCase : public testing::TestWithParam<Case> {};

TEST_P(StoredCase, PlainSearchGivesItsAnswers) {
    expect_right_answers(GetParam(), true);
}

TEST_P(StoredCase, ReducedSearchGivesItsAnswers) {
    expect_right_answers(GetParam(), false);
}

INSTANTIATE_TEST_SUITE_P(Cases, StoredCase, testing::ValuesIn(stored_cases()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace interleave::test
