#include "game/course/verify_level.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "game/course/counter_run.hpp"
#include "game/course/mutants.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using level::ChallengeType;

std::size_t length_of(const prover::Finding& finding) {
    return finding.schedule.size() + finding.cycle.size();
}

class ChallengeCheck {
public:
    ChallengeCheck(const level::Level& level, std::size_t index, const prover::Limits& limits,
                   Verification& into)
        : level_(level),
          challenge_(level.challenges[index]),
          limits_(limits),
          into_(into),
          label_(fmt::format("challenge {} ({})", index + 1,
                             level::kChallengeNames[index_of(challenge_.type)])) {}

    void run(const vm::Machine& machine) {
        if (challenge_.type == ChallengeType::Repair) return check_repair();
        const prover::Report report = prover::check(machine, request_for(challenge_, limits_));
        const std::string incomplete = explain_incomplete(machine, report);
        if (challenge_.type == ChallengeType::Break) return check_break(report, incomplete);
        if (!report.complete())
            return say(into_.problems, "it needs a complete search. " + incomplete);
        if (challenge_.type == ChallengeType::Collect) {
            if (report.outcomes.empty())
                return say(into_.problems, "no run finishes, so there is no outcome to collect.");
            for (const prover::Finding& finding : report.findings) {
                say(into_.warnings,
                    fmt::format("some runs end in {}.", finding_noun(finding.kind)));
            }
            return say(into_.facts,
                       lang::counted(report.outcomes.size(), "outcome") + proviso_of(report));
        }
        check_reasons();
        warn_of_others(report, SIZE_MAX, "can be reached, but is not among the things judged");
        say(into_.facts,
            fmt::format("{}{}, after {}",
                        (report.kinds() & challenge_.goal).empty() ? "unbreakable" : "breakable",
                        proviso_of(report), lang::counted(report.states, "state")));
    }

private:
    void say(std::vector<std::string>& list, const std::string& text) const {
        list.push_back(label_ + ": " + text);
    }

    void warn_of_others(const prover::Report& report, std::size_t shorter_than,
                        std::string_view remark) {
        for (const prover::Finding& finding : report.findings) {
            if (challenge_.goal.contains(finding.kind) || length_of(finding) >= shorter_than)
                continue;
            say(into_.warnings, fmt::format("{}, in {}, {}.", finding_noun(finding.kind),
                                            lang::counted(length_of(finding), "step"), remark));
        }
    }

    void check_reasons() const {
        std::size_t refuted = 0;
        for (std::size_t i = 1; i < challenge_.reasons.size(); ++i) {
            if (!challenge_.reasons[i].has_counter_run()) continue;
            if (find_counter_run(level_, challenge_.reasons[i], limits_)) {
                ++refuted;
            } else {
                say(into_.problems,
                    fmt::format("no run was found that refutes wrong reason {}.", i));
            }
        }
        if (refuted > 0)
            say(into_.facts, "a run refutes " + lang::counted(refuted, "wrong reason"));
    }

    void check_break(const prover::Report& report, const std::string& incomplete) {
        std::size_t shortest = SIZE_MAX;
        for (const prover::Finding& finding : report.findings) {
            if (challenge_.goal.contains(finding.kind))
                shortest = std::min(shortest, length_of(finding));
        }
        if (shortest == SIZE_MAX) {
            return say(into_.problems,
                       report.complete() ? "no schedule reaches the goal" + proviso_of(report) + "."
                                         : "no schedule to the goal was found. " + incomplete);
        }
        if (shortest == 0) return say(into_.problems, "the goal is reached before the first step.");
        for (const vm::FindingKind kind : challenge_.goal.kinds()) {
            if (challenge_.goal == vm::FindingSet::standard() || report.find(kind) != nullptr)
                continue;
            say(into_.warnings, fmt::format("the goal names {}, which {}.", finding_noun(kind),
                                            report.complete() ? "cannot happen" : "was not found"));
        }
        warn_of_others(report, shortest,
                       fmt::format("comes sooner than the goal, which takes {}", shortest));
        say(into_.facts, "won in " + lang::counted(shortest, "step"));
    }

    void reject(const std::string& lead, const RepairVerdict& verdict) const {
        say(into_.problems, lead + verdict.message);
        if (verdict.evidence) into_.failing_runs.push_back(*verdict.evidence);
    }

    void check_samples(const RepairJudge& judge) const {
        std::size_t right = 0;
        for (const level::SampleRepair& sample : challenge_.samples) {
            const RepairVerdict verdict = judge.judge(sample.code, limits_.stop);
            const std::string name = "the repair " + code_span(sample.name);
            if (verdict.kind == RepairVerdict::Kind::DoesNotCompile) {
                say(into_.problems, name + " tests nothing. " + verdict.message);
            } else if (verdict.passed() == sample.must_pass) {
                ++right;
            } else if (sample.must_pass) {
                reject(name + " must pass, and does not. ", verdict);
            } else {
                say(into_.problems, name + " must fail, and passes.");
            }
        }
        if (right > 0)
            say(into_.facts,
                "the verdict is as expected on " + lang::counted(right, "sample repair"));
    }

    void check_mutants(const RepairJudge& judge, std::size_t solution_states) const {
        // One that is far larger than the solution has a count running away.
        prover::Limits limits = repair_limits(limits_.stop);
        limits.max_states = std::min(limits.max_states, 10'000 + 10 * solution_states);
        for (const Mutant& mutant : mutants_of(challenge_.solution, level_.code)) {
            const auto is_listed = [&](const level::SampleRepair& sample) {
                return is_same_code(sample.code, mutant.code);
            };
            if (std::ranges::none_of(challenge_.samples, is_listed) &&
                judge.judge_within(mutant.code, limits).passed())
                say(into_.warnings,
                    fmt::format(
                        R"(the solution still passes with {}. Add a requirement or a larger size; or, if that is right too, list it under "must_pass".)",
                        mutant.change));
        }
    }

    void check_repair() {
        const RepairJudge judge(level_, challenge_, limits_.stop);
        const RepairVerdict original = judge.judge(level_.code, limits_.stop);
        if (original.passed())
            return say(into_.problems,
                       "the code passes as it stands, so there is nothing to repair.");
        if (original.kind == RepairVerdict::Kind::Undecided)
            return say(into_.problems, "the code could not be shown to fail. " + original.message);
        check_samples(judge);
        if (challenge_.solution.empty())
            return say(into_.warnings,
                       "there is no \"solution\", so it is not proved that a repair exists.");
        const RepairVerdict solution = judge.judge(challenge_.solution, limits_.stop);
        if (!solution.passed()) return reject("the solution does not pass. ", solution);
        check_mutants(judge, solution.states);
        say(into_.facts, "the original fails, and the solution passes after " +
                             lang::counted(solution.states, "state"));
    }

    const level::Level& level_;
    const level::Challenge& challenge_;
    const prover::Limits& limits_;
    Verification& into_;
    std::string label_;
};

}  // namespace

prover::Request request_for(const level::Challenge& challenge, prover::Limits limits) {
    prover::Request request;
    request.liveness = challenge.type != ChallengeType::Collect;
    request.races = challenge.goal.contains(vm::FindingKind::DataRace);
    request.limits = std::move(limits);
    return request;
}

Verification verify_level(const level::Level& level, const prover::Limits& limits) {
    Verification verification;
    for (const io::Diagnostic& note : level.notes)
        verification.warnings.push_back(fmt::format("line {}: {}.", note.line, note.message));
    const vm::Machine machine = level.compile();
    for (std::size_t i = 0; i < level.challenges.size(); ++i)
        ChallengeCheck(level, i, limits, verification).run(machine);
    return verification;
}

}  // namespace interleave::game
