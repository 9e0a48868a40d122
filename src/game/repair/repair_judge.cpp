#include "game/repair/repair_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "game/repair/repair_rules.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using Kind = RepairVerdict::Kind;
using KeptStatements = std::vector<KeptStatement>;

/// A thread's marks share a word with its flags. Statements past this many are only looked for,
/// not followed.
constexpr std::size_t kFollowedStatements = 32 - vm::flag::kMarksShift;

std::uint32_t bit_of(std::size_t index) {
    return index < kFollowedStatements ? 1U << index : 0;
}

/// How many kept statements with this signature have their bit in `marks`.
std::size_t count_marked(const KeptStatements& kept, const std::string& signature,
                         std::uint32_t marks) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < kept.size(); ++i) {
        if (kept[i].signature == signature && (marks & bit_of(i)) != 0) ++count;
    }
    return count;
}

bool has_signature(const KeptStatements& kept, const std::string& signature) {
    return std::any_of(kept.begin(), kept.end(),
                       [&](const KeptStatement& other) { return other.signature == signature; });
}

/// These excuse a thread from waiting, so a new one would hide livelock and starvation.
bool excuses_waiting(const KeptStatement& statement) {
    return statement.kind == KeptStatement::Kind::Progress ||
           statement.kind == KeptStatement::Kind::Rest;
}

std::size_t count_endless_loops(const lang::Routine& code) {
    return static_cast<std::size_t>(std::count_if(
        code.ops.begin(), code.ops.end(),
        [](const lang::Op& op) { return op.code == lang::OpCode::Repeat && op.progress; }));
}

void check_thread_coverage(const std::string& name, const KeptStatements& wanted,
                           const prover::Coverage& before, const KeptStatements& kept,
                           const prover::Coverage& after) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const KeptStatement& statement = wanted[i];
        const auto same = std::find_if(kept.begin(), kept.end(), [&](const KeptStatement& other) {
            return other.signature == statement.signature;
        });
        if (!statement.must_run || (before.ever & bit_of(i)) == 0 ||
            bit_of(static_cast<std::size_t>(same - kept.begin())) == 0)
            continue;
        const std::size_t ran = count_marked(wanted, statement.signature, before.ever);
        const std::size_t runs = count_marked(kept, statement.signature, after.ever);
        if (runs == 0)
            throw RuleBroken(fmt::format("{} never gets to {} any more.", name, statement.name),
                             same->span);
        if (excuses_waiting(statement) && runs > ran) {
            throw RuleBroken(fmt::format("{} has an extra {}. That would only hide its waiting.",
                                         name, statement.name),
                             same->span);
        }
        const bool was_certain =
            before.finishes && count_marked(wanted, statement.signature, before.always) > 0;
        const bool is_one_of_several = runs > 1;
        if (was_certain && after.finishes && !is_one_of_several &&
            count_marked(kept, statement.signature, after.always) <
                count_marked(wanted, statement.signature, before.always)) {
            throw RuleBroken(
                fmt::format("{} can now finish without {}. It may wait, but not skip its work.",
                            name, statement.name),
                same->span);
        }
    }
    if (before.finishes && !after.finishes)
        throw RuleBroken(fmt::format("{} can never finish any more.", name));
}

}  // namespace

prover::Limits repair_limits(std::stop_token stop) {
    prover::Limits limits;
    limits.max_states = 2'000'000;
    limits.max_bytes = 512 * prover::kMebibyte;
    limits.max_work = 100'000'000;
    limits.stop = std::move(stop);
    return limits;
}

vm::FindingSet forbidden_findings(const level::Challenge& challenge) {
    using enum vm::FindingKind;
    vm::FindingSet kinds = challenge.goal;
    for (const vm::FindingKind kind : {MutualExclusion, Assertion, Error, Deadlock, Livelock})
        kinds.add(kind);
    return kinds;
}

RepairJudge::RepairJudge(const level::Level& level, level::Challenge challenge,
                         const std::stop_token& stop)
    : original_(level.compile()),
      environment_(level.environment),
      challenge_(std::move(challenge)),
      work_(work_variables(original_.program())) {
    std::vector<KeptStatements> kept;
    for (const lang::Thread& thread : original_.program().threads) {
        kept.push_back(
            find_kept_statements(original_.program(), thread.code, work_, &challenge_.locked));
    }
    baseline_ = trace(original_.program(), std::move(kept), false, stop);
}

RepairJudge::Traced RepairJudge::trace(const lang::Program& program,
                                       std::vector<KeptStatements> kept, bool liveness,
                                       const std::stop_token& stop) const {
    lang::Program marked = program;
    for (std::size_t t = 0; t < marked.threads.size(); ++t) {
        lang::Thread& thread = marked.threads[t];
        // In an endless thread, remembering would only multiply the states.
        thread.remembers_marks = thread.code.can_finish() && !thread.handler;
        for (std::size_t i = 0; i < kept[t].size(); ++i) {
            for (const lang::Pc pc : kept[t][i].ops) thread.code.ops[pc].marks |= bit_of(i);
        }
    }
    prover::Request request;
    request.liveness = liveness;
    request.races = liveness && challenge_.goal.contains(vm::FindingKind::DataRace);
    request.limits = repair_limits(stop);
    const vm::Machine machine(std::move(marked), original_.options());
    Traced traced{std::move(kept), prover::check(machine, request), {}};
    traced.why_incomplete = explain_incomplete(machine, traced.report);
    traced.report.machine_limit = {};
    return traced;
}

std::vector<KeptStatements> RepairJudge::match_statements(const lang::Program& repaired) const {
    std::vector<KeptStatements> matched;
    for (const lang::Thread& thread : repaired.threads) {
        const ThreadId was = *original_.program().find_thread(thread.name);
        const lang::Routine& old_code = original_.program().thread(was).code;
        const KeptStatements& wanted = baseline_.kept[index_of(was)];
        const std::string name = code_span(thread.name);
        KeptStatements kept = find_kept_statements(repaired, thread.code, work_, nullptr);
        for (const KeptStatement& statement : wanted) {
            if (!has_signature(kept, statement.signature)) {
                throw RuleBroken(
                    fmt::format("{} has lost {}. That must stay as it was.", name, statement.name));
            }
        }
        for (const KeptStatement& statement : kept) {
            if (statement.kind == KeptStatement::Kind::Write &&
                !has_signature(wanted, statement.signature)) {
                throw RuleBroken(
                    fmt::format("{} has taken on another's work with {}.", name, statement.name),
                    statement.span);
            }
            if (excuses_waiting(statement) && !has_signature(wanted, statement.signature)) {
                throw RuleBroken(fmt::format("{} has a new {}. That would only hide its waiting.",
                                             name, statement.name),
                                 statement.span);
            }
        }
        if (count_endless_loops(thread.code) > 0 && count_endless_loops(old_code) == 0) {
            throw RuleBroken(fmt::format("{} has a new loop with no way out.", name),
                             thread.code.span);
        }
        if (thread.code.can_finish() && !old_code.can_finish()) {
            throw RuleBroken(fmt::format("{} must go on for ever, as it did.", name),
                             thread.code.span);
        }
        std::erase_if(kept, [&](const KeptStatement& statement) {
            return !has_signature(wanted, statement.signature);
        });
        if (kept.size() > std::max(kFollowedStatements, wanted.size())) {
            throw RuleBroken(
                fmt::format("{} repeats the original's statements too often to be followed.", name),
                thread.code.span);
        }
        matched.push_back(std::move(kept));
    }
    return matched;
}

void RepairJudge::check_coverage(const lang::Program& repaired, const Traced& traced) const {
    for (std::size_t t = 0; t < repaired.threads.size(); ++t) {
        const std::size_t was =
            index_of(*original_.program().find_thread(repaired.threads[t].name));
        prover::Coverage before = baseline_.report.coverage[was];
        // From a partial search, "in every run" is not known.
        if (!baseline_.report.complete()) before.always = 0;
        check_thread_coverage(code_span(repaired.threads[t].name), baseline_.kept[was], before,
                              traced.kept[t], traced.report.coverage[t]);
    }
    for (std::size_t i = 0; i < repaired.possibles.size(); ++i) {
        if (traced.report.possible[i]) continue;
        const lang::Span span = repaired.possibles[i].span;
        throw RuleBroken(fmt::format("That forbids too much: {} no longer holds in any run.",
                                     code_span(repaired.source.text(span))),
                         span);
    }
}

RepairVerdict RepairJudge::judge(const std::string& code, const std::stop_token& stop) const {
    try {
        const vm::Machine repaired(code, original_.options(), environment_);
        check_structure(original_.program(), repaired.program(), challenge_, work_);
        const Traced traced =
            trace(repaired.program(), match_statements(repaired.program()), true, stop);
        const std::size_t states = traced.report.states;
        for (const prover::Finding& finding : traced.report.findings) {
            if (!forbidden_findings(challenge_).contains(finding.kind)) continue;
            return {Kind::StillFails,
                    fmt::format("There is still a schedule that ends in {}.",
                                finding_noun(finding.kind)),
                    {},
                    finding,
                    states};
        }
        if (!traced.report.complete())
            return {
                Kind::Undecided, traced.why_incomplete + " That is not a pass.", {}, {}, states};
        check_coverage(repaired.program(), traced);
        check_solo_runs(original_, repaired, work_);
        return {Kind::Passed,
                fmt::format("Every schedule was tried{}, through {}.", proviso_of(traced.report),
                            lang::counted(states, "state")),
                {},
                {},
                states};
    } catch (const lang::SourceError& error) {
        const int line = lang::Source(code).line_of(error.span().begin);
        return {Kind::DoesNotCompile,
                fmt::format("Line {} does not compile: {}", line, code_span(error.what())),
                error.span(),
                {},
                0};
    } catch (const RuleBroken& broken) {
        return {Kind::BreaksRule, broken.what(), broken.place, {}, 0};
    }
}

}  // namespace interleave::game
