#include "game/repair/repair_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <functional>
#include <string_view>
#include <utility>

#include "game/repair/claims.hpp"
#include "game/repair/renaming.hpp"
#include "game/repair/repair_rules.hpp"
#include "game/repair/requirements.hpp"
#include "game/repair/variants.hpp"
#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/program/constructs.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"
#include "level/blanks.hpp"
#include "prover/traces/playback.hpp"

namespace interleave::game {
namespace {

/// The usual reason why a thread's work goes undone, as a sentence; empty if there was none.
std::string failed_swap_in(const vm::Machine& machine, const vm::Schedule& schedule) {
    Run run(machine);
    std::string sentence;
    for (const vm::Move move : schedule) {
        if (!run.is_legal(move)) break;
        const vm::State before = run.state();
        run.play(move);
        if (const std::string failure = failed_swap_text(run.past().back(), {machine, before});
            !failure.empty())
            sentence = fmt::format(
                "In one run, the swap by {} {}. If that change is still needed, it has to try "
                "again. ",
                thread_name(machine, move.thread), failure);
    }
    return sentence;
}

using VerdictKind = RepairVerdict::Kind;

// Places in the checklist.
constexpr std::size_t kWorkItem = 0;
constexpr std::size_t kFindingsItem = 1;
constexpr std::size_t kFirstRequirement = 2;

constexpr std::size_t kStatesLookedOver = 2000;

constexpr const char* kTooLargeToFollow =
    "It has too many states for each thread to be followed. That is not a pass.";

bool is_claim(const level::Requirement& requirement) {
    return requirement.kind >= level::Requirement::Kind::Invariant;
}

std::set<std::string> work_of(const lang::Program& original, const level::Challenge& challenge) {
    if (challenge.work) return {challenge.work->begin(), challenge.work->end()};
    if (!challenge.is_fill_in) return work_variables(original);
    // What the fixed lines write.
    const std::vector<lang::Span> blanks = level::find_blanks(original.source.main_text());
    std::set<std::string> work;
    for (const lang::Thread& thread : original.threads) {
        for (const lang::Op& op : thread.code.ops) {
            const auto holds_it = [&](lang::Span blank) { return blank.contains(op.span.begin); };
            if (writes_memory(op.code) && std::ranges::none_of(blanks, holds_it) &&
                original.find_variable(original.variable(op.target.variable).name))
                work.insert(original.variable(op.target.variable).name);
        }
    }
    return work;
}

}  // namespace

/// The judging of one repair.
class RepairJudge::Hearing {
public:
    Hearing(const RepairJudge& judge, const std::string& code, const prover::Limits& limits,
            RepairVerdict& verdict)
        : judge_(judge),
          challenge_(judge.challenge_),
          limits_(limits),
          verdict_(verdict),
          as_written_(code, judge.original_.options(), judge.environment_),
          repaired_(with_old_names()) {}

    void run() {
        if (!holds(kWorkItem, [&] { check_declarations(); })) return;
        const bool is_by_effects = !judge_.wording_ || !keeps_the_wording();
        if (is_by_effects) report_ = search(repaired_);
        if (is_by_effects && !holds(kWorkItem, [&] { check_effects(); })) return;
        verdict_.states = report_.states;
        if (behaviour_ && !behaviour_->is_complete()) verdict_.checklist[kWorkItem].holds.reset();
        if (!is_clear(kFindingsItem, as_written_, report_, "There is still a schedule")) return;
        if (!holds(kWorkItem, [&] { check_results(is_by_effects); })) return;
        for (std::size_t i = 0; i < challenge_.requirements.size(); ++i)
            hear(kFirstRequirement + i, challenge_.requirements[i]);
        for (std::size_t i = 0; i < challenge_.trials.size() && verdict_.passed(); ++i)
            hear(kFirstRequirement + challenge_.requirements.size() + i, challenge_.trials[i]);
        if (verdict_.passed())
            verdict_.message =
                fmt::format("Every schedule was tried{}, through {}.", proviso_of(report_),
                            lang::counted(report_.states, "state")) +
                assumptions_text(as_written_, report_, " ");
    }

private:
    struct TooLarge : std::exception {};

    [[nodiscard]] vm::Machine with_old_names() const {
        lang::Program program = as_written_.program();
        return restore_names(judge_.original_.program(), program)
                   ? vm::Machine(std::move(program), as_written_.options())
                   : as_written_;
    }

    void refuse(VerdictKind kind, std::string message, std::optional<lang::Span> place = {},
                std::optional<RepairVerdict::Evidence> evidence = {}) {
        if (!verdict_.passed()) return;
        verdict_.kind = kind;
        verdict_.message = std::move(message);
        verdict_.place = place;
        verdict_.evidence = std::move(evidence);
    }

    /// Ticks the item, unless the check throws.
    bool holds(std::size_t item, const std::function<void()>& check) {
        std::optional<bool>& tick = verdict_.checklist[item].holds;
        try {
            check();
            tick = true;
        } catch (const RuleBroken& broken) {
            tick = false;
            refuse(VerdictKind::BreaksRule,
                   failed_swap_in(as_written_, broken.schedule) + broken.what(), broken.place,
                   broken.schedule.empty() ? std::nullopt
                                           : std::optional(RepairVerdict::Evidence{
                                                 as_written_, {{}, broken.schedule, {}}}));
        } catch (const TooLarge&) {
            tick.reset();
            refuse(VerdictKind::Undecided, kTooLargeToFollow);
        }
        return tick.value_or(false);
    }

    [[nodiscard]] prover::Request request() const {
        prover::Request request;
        request.races = challenge_.goal.contains(vm::FindingKind::DataRace);
        request.limits = limits_;
        request.stops_at = forbidden_findings(challenge_);
        return request;
    }
    [[nodiscard]] prover::Report search(const vm::Machine& machine) const {
        return prover::check(machine, request());
    }

    [[nodiscard]] const prover::Finding* forbidden_in(const prover::Report& report) const {
        const auto found =
            std::ranges::find_if(report.findings, [&](const prover::Finding& finding) {
                return forbidden_findings(challenge_).contains(finding.kind);
            });
        return found != report.findings.end() ? &*found : nullptr;
    }

    bool is_clear(std::size_t item, const vm::Machine& machine, const prover::Report& report,
                  const std::string& lead) {
        if (const prover::Finding* finding = forbidden_in(report)) {
            verdict_.checklist[item].holds = false;
            refuse(VerdictKind::StillFails,
                   fmt::format("{} that ends in {}.", lead, finding_noun(finding->kind)), {},
                   RepairVerdict::Evidence{machine, *finding});
        } else if (!report.complete()) {
            refuse(VerdictKind::Undecided,
                   explain_incomplete(machine, report) + " That is not a pass.");
        } else {
            verdict_.checklist[item].holds = true;
        }
        return verdict_.checklist[item].holds.value_or(false);
    }

    const Behaviour& behaviour() {
        // One that cannot pass is only looked over, for a better thing to say.
        if (!behaviour_)
            behaviour_.emplace(repaired_, limits_.stop,
                               report_.complete() ? Behaviour::kMostStates : kStatesLookedOver);
        return *behaviour_;
    }
    const Behaviour& whole_behaviour() {
        if (!behaviour().is_complete()) throw TooLarge();
        return behaviour();
    }

    void check_declarations() const {
        if (challenge_.is_fill_in) check_frame(judge_.original_.program(), repaired_.program());
        check_structure(judge_.original_.program(), repaired_.program(), challenge_, judge_.work_);
    }

    /// If so, it has been searched.
    bool keeps_the_wording() {
        try {
            report_ = judge_.wording_->search(repaired_, request(), traced_);
            return true;
        } catch (const RuleBroken& broken) {
            wording_fault_ = broken;
            return false;
        }
    }

    void check_effects() {
        if (wording_fault_ &&
            (judge_.original_.is_dynamic() || (report_.complete() && !behaviour().is_complete())))
            throw RuleBroken(*wording_fault_);
        check_assertions_live(judge_.original_.program(), repaired_.program());
        // A thread that never does its work is better told so than shown one run without it.
        if (report_.complete() && behaviour().is_complete())
            judge_.effects().check_nothing_is_lost(behaviour());
        judge_.effects().check_each_run(behaviour());
    }

    void check_results(bool is_by_effects) {
        if (is_by_effects && !behaviour().is_complete()) throw TooLarge();
        const lang::Program& program = repaired_.program();
        for (std::size_t i = 0; i < program.possibles.size(); ++i) {
            const lang::Span span = program.possibles[i].span;
            if (!report_.possible[i])
                throw RuleBroken(
                    fmt::format("That forbids too much: {} on {} no longer holds in any run.",
                                source_quote(repaired_, span), program.line_text(span)),
                    span);
        }
        check_solo_runs(judge_.original_, repaired_, judge_.work_, is_by_effects);
    }

    void check_use_of(std::string construct) const {
        const auto used = lang::constructs_in(repaired_.program());
        if (construct == "semaphore" && !used.contains(construct) &&
            used.contains("binary_semaphore"))
            construct = "binary_semaphore";
        if (!used.contains(construct))
            throw RuleBroken(fmt::format("This level asks for {}, and the repair has none.",
                                         code_span(construct)));
        std::optional<lang::Program> bare = without_construct(repaired_.program(), construct);
        const bool is_object =
            std::ranges::any_of(repaired_.program().variables, [&](const lang::Variable& variable) {
                return lang::name_of(variable.type) == construct;
            });
        if (!bare && !is_object) return;
        if (bare) {
            const prover::Report report = search({std::move(*bare), repaired_.options()});
            if (forbidden_in(report) != nullptr || !report.complete()) return;
        }
        throw RuleBroken(
            fmt::format(
                "The {} on {} does not do the job: the program works just as well without it.",
                code_span(construct), repaired_.program().line_text(used.at(construct))),
            used.at(construct));
    }

    void hear(std::size_t item, const level::Requirement& requirement) {
        holds(item, [&] {
            const lang::Program& original = judge_.original_.program();
            if (requirement.kind == level::Requirement::Kind::Uses)
                return check_use_of(requirement.subject);
            if (!is_claim(requirement))
                return check_requirement(requirement, original, whole_behaviour());
            for (const std::string& claim : requirement.names)
                check_claim(judge_.claims_.at(level::with_claim(original.source.main_text(),
                                                                requirement.kind, claim)),
                            claim, requirement.kind == level::Requirement::Kind::Invariant,
                            whole_behaviour());
        });
    }

    /// A trial speaks of the original's variables, which the repair may have renamed.
    [[nodiscard]] level::Trial in_own_names(level::Trial trial) const {
        const auto own_name = [&](std::string_view name) {
            const std::optional<VariableId> variable = repaired_.program().find_variable(name);
            return variable ? as_written_.program().variable(*variable).name : std::string(name);
        };
        for (auto& [name, value] : trial.values) name = own_name(name);
        if (!trial.final_body) return trial;
        const std::vector<lang::Token> tokens = lang::lex(*trial.final_body);
        std::string body = *trial.final_body;
        for (auto token = tokens.rbegin(); token != tokens.rend(); ++token)
            body.replace(token->span.begin, token->text.size(), own_name(token->text));
        trial.final_body = std::move(body);
        return trial;
    }

    void hear(std::size_t item, const level::Trial& trial) {
        std::optional<vm::Machine> larger;
        const auto compile = [&] {
            try {
                larger.emplace(enlarged(as_written_.program(), in_own_names(trial)),
                               as_written_.options(), judge_.environment_);
            } catch (const lang::SourceError& error) {
                throw RuleBroken(fmt::format("With {}, it does not compile: {}", trial_size(trial),
                                             code_span(error.what())));
            }
        };
        if (!holds(item, compile)) return;
        verdict_.checklist[item].holds.reset();
        prover::Request asked = request();
        if (!trial.threads.empty())
            asked.stops_at = asked.stops_at - vm::FindingSet{vm::FindingKind::Error};
        prover::Report report = prover::check(*larger, asked);
        // An array with a place for each thread on the screen is no fault.
        std::erase_if(report.findings, [&](const prover::Finding& finding) {
            return !trial.threads.empty() &&
                   prover::play_back(*larger, larger->initial_state(), finding.schedule)->cause ==
                       vm::Cause::IndexOutOfRange;
        });
        is_clear(item, *larger, report,
                 fmt::format("It works at this size. But with {}, there is a schedule",
                             trial_size(trial)));
    }

    const RepairJudge& judge_;
    const level::Challenge& challenge_;
    const prover::Limits& limits_;
    RepairVerdict& verdict_;
    vm::Machine as_written_;
    /// The same, with renamed variables under their old names.
    vm::Machine repaired_;
    std::optional<RuleBroken> wording_fault_;
    /// What the report points into, if it was made by the wording.
    std::optional<vm::Machine> traced_;
    prover::Report report_;
    std::optional<Behaviour> behaviour_;
};

prover::Limits repair_limits(std::stop_token stop) {
    prover::Limits limits;
    limits.max_states = 2'000'000;
    limits.max_bytes = 512 * prover::kMebibyte;
    limits.max_work = 100'000'000;
    limits.stop = std::move(stop);
    return limits;
}

RepairJudge::RepairJudge(const level::Level& level, level::Challenge challenge,
                         const std::stop_token& stop)
    : original_(level.compile()),
      environment_(level.for_students()),
      challenge_(std::move(challenge)),
      stop_(stop),
      work_(work_of(original_.program(), challenge_)) {
    for (const level::Requirement& requirement : challenge_.requirements) {
        for (const std::string& claim :
             is_claim(requirement) ? requirement.names : std::vector<std::string>()) {
            const std::string code = level::with_claim(level.code, requirement.kind, claim);
            claims_.emplace(code, level.compile(code));
        }
    }
    if (original_.is_dynamic() || (!challenge_.work && !challenge_.is_fill_in))
        wording_.emplace(original_, work_, challenge_.locked, repair_limits(stop));
}

const Effects& RepairJudge::effects() const {
    std::call_once(effects_once_,
                   [&] { effects_.emplace(original_, work_, challenge_.locked, stop_); });
    return *effects_;
}

RepairVerdict RepairJudge::judge_within(const std::string& code,
                                        const prover::Limits& limits) const {
    RepairVerdict verdict;
    verdict.checklist = checklist_for(challenge_);
    try {
        Hearing(*this, code, limits, verdict).run();
    } catch (const lang::SourceError& error) {
        verdict.kind = VerdictKind::DoesNotCompile;
        verdict.message =
            fmt::format("Line {} does not compile: {}",
                        lang::Source(code).line_of(error.span().begin), code_span(error.what()));
        verdict.place = error.span();
    }
    return verdict;
}

}  // namespace interleave::game
