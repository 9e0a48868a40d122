#include "support/agreement.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "game/play/trace_replay.hpp"
#include "prover/check.hpp"

namespace interleave::test {
namespace {

std::vector<vm::Outcome> outcomes_of(const prover::Report& report) {
    std::vector<vm::Outcome> outcomes;
    outcomes.reserve(report.outcomes.size());
    for (const auto& entry : report.outcomes) outcomes.push_back(entry.first);
    return outcomes;
}

void expect_traces_replay(const vm::Machine& machine, const prover::Report& report) {
    for (const prover::Finding& finding : report.findings)
        EXPECT_EQ(game::replay(machine, finding).finding, finding.kind);
    for (const auto& [outcome, schedule] : report.outcomes) {
        const game::Run run = game::replay(machine, {{}, schedule, {}}).run;
        EXPECT_TRUE(run.has_outcome() && machine.outcome(run.state()) == outcome);
    }
    if (report.overtaking) {
        const prover::Finding trace = report.overtaking->trace();
        EXPECT_GE(game::replay(machine, trace).run.cursor(),
                  trace.schedule.size() + trace.cycle.size());
    }
}

void expect_same(const vm::Machine& machine, const prover::Report& plain,
                 const prover::Request& request) {
    SCOPED_TRACE(std::string(request.liveness ? "liveness" : "safety") +
                 (request.glances_first ? ", a glance" : "") + (request.hunts ? ", a hunt" : "") +
                 (request.races ? ", races" : ""));
    prover::Report reduced;
    ASSERT_NO_THROW(reduced = prover::check(machine, request));
    std::vector<vm::FindingKind> expected = plain.kinds().kinds();
    if (!request.liveness) std::erase_if(expected, vm::is_cycle);
    if (!request.races) std::erase(expected, vm::FindingKind::DataRace);
    EXPECT_TRUE(reduced.complete());
    EXPECT_EQ(reduced.kinds().kinds(), expected);
    EXPECT_EQ(outcomes_of(reduced), outcomes_of(plain));
    EXPECT_EQ(reduced.possible, plain.possible);
    EXPECT_EQ(reduced.cautions.cut_short.empty(), plain.cautions.cut_short.empty());
    if (plain.find(vm::FindingKind::Deadlock) == nullptr) {
        EXPECT_EQ(reduced.cautions.left_waiting.empty(), plain.cautions.left_waiting.empty());
    }
    EXPECT_EQ(reduced.overtaking.has_value(),
              request.liveness && request.overtaking && plain.overtaking);
    if (reduced.overtaking && plain.overtaking) {
        EXPECT_EQ(reduced.overtaking->bound, plain.overtaking->bound);
    }
    expect_traces_replay(machine, reduced);
}

}  // namespace

std::uint32_t programs_asked_for(std::uint32_t usual) {
    const char* asked = std::getenv("INTERLEAVE_RANDOM_PROGRAMS");  // NOLINT(concurrency-mt-unsafe)
    return asked == nullptr ? usual : static_cast<std::uint32_t>(std::stoul(asked));
}

bool expect_searches_agree(const vm::Machine& machine, std::size_t states,
                           std::map<vm::FindingKind, int>& seen) {
    prover::Request request;
    request.plain = request.races = request.outcome_schedules = request.overtaking = true;
    request.limits.max_states = states;
    const prover::Report plain = prover::check(machine, request);
    if (!plain.complete()) return false;
    expect_traces_replay(machine, plain);
    for (const vm::FindingKind kind : plain.kinds().kinds()) ++seen[kind];
    request.plain = false;
    request.limits.max_states = 10 * states;
    expect_same(machine, plain, request);
    // Hunting takes the same time however small the program, so only some get it.
    request.glances_first = false;
    request.hunts = plain.states % 8 == 0;
    request.races = plain.states % 3 == 0;
    request.overtaking = plain.states % 5 < 3;
    expect_same(machine, plain, request);
    request.liveness = request.hunts = false;
    request.races = !request.races;
    expect_same(machine, plain, request);
    return true;
}

}  // namespace interleave::test
