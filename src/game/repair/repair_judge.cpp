#include "game/repair/repair_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>
#include <utility>

#include "game/repair/construct_use.hpp"
#include "game/repair/effects.hpp"
#include "game/repair/larger_code.hpp"
#include "game/repair/renaming.hpp"
#include "game/repair/repair_rules.hpp"
#include "game/repair/requirements.hpp"
#include "game/repair/solo_runs.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/text/plain_text.hpp"
#include "prover/traces/playback.hpp"

namespace interleave::game {
namespace {

using RequirementKind = level::Requirement::Kind;

// Places in the checklist.
constexpr std::size_t kWorkItem = 0;
constexpr std::size_t kFindingsItem = 1;
constexpr std::size_t kFirstRequirement = 2;

constexpr std::size_t kStatesLookedOver = 2000;

bool is_claim(const level::Requirement& requirement) {
    return requirement.kind == RequirementKind::Invariant ||
           requirement.kind == RequirementKind::Possible;
}

}  // namespace

/// The judging of one repair: what is checked, and in what order.
class RepairJudge::Hearing {
public:
    Hearing(const RepairJudge& judge, const vm::Machine& repair, const prover::Limits& limits)
        : judge_(judge),
          challenge_(judge.challenge_),
          work_(judge.work_),
          as_written_(repair),
          repaired_(with_old_names(judge.original_.program(), repair)) {
        proof_.races = challenge_.goal.contains(vm::FindingKind::DataRace);
        proof_.limits = limits;
        proof_.stops_at = forbidden_findings(challenge_);
        verdict_.checklist = checklist_for(challenge_, judge.original_.program());
    }

    RepairVerdict run() && {
        if (hear_work_and_findings()) {
            hear_possibles();
            std::size_t item = kFirstRequirement;
            for (const level::Requirement& requirement : challenge_.requirements)
                holds(item++, [&] { check(requirement); });
            for (const level::LargerSize& size : challenge_.larger_sizes) {
                if (verdict_.passed()) hear(item++, size);
            }
        }
        if (verdict_.passed())
            verdict_.message =
                fmt::format("Every schedule was tried{}, through {}.{}", proviso_of(report_),
                            lang::counted(report_.states, "state"),
                            behaviour_->is_calm()
                                ? " The work was followed only in those that switch threads at "
                                  "waits and loops."
                                : "") +
                assumptions_text(as_written_, report_, " ");
        return std::move(verdict_);
    }

private:
    struct TooLarge : std::exception {};

    /// Ticks the item, unless the check throws.
    bool holds(std::size_t item, const std::function<void()>& check) {
        try {
            check();
            verdict_.checklist[item].holds = true;
        } catch (const RuleBroken& broken) {
            verdict_.note_broken_rule(item, as_written_, broken);
        } catch (const TooLarge&) {
            verdict_.note_undecided(item, "It has too many states for each thread to be followed.");
        }
        return verdict_.checklist[item].holds.value_or(false);
    }

    bool hear_work_and_findings() {
        if (!holds(kWorkItem, [&] { check_declarations(); })) return false;
        if (challenge_.allow && !holds(verdict_.checklist.size() - 1, [&] {
                check_constructs(judge_.original_.program(), repaired_.program(), challenge_);
            })) {
            verdict_.checklist[kWorkItem].holds.reset();
            return false;
        }
        report_ = prover::check(repaired_, proof_);
        follow_runs();
        if (!holds(kWorkItem, [&] { check_effects(); })) return false;
        verdict_.states = report_.states;
        if (!behaviour_->is_complete()) verdict_.checklist[kWorkItem].holds.reset();
        return verdict_.note_search(kFindingsItem, as_written_, report_, proof_.stops_at,
                                    "There is still a schedule") &&
               holds(kWorkItem, [&] { check_results(); });
    }

    void follow_runs() {
        Behaviour::Scope scope;
        // One that cannot pass is only looked over, for a better thing to say.
        if (!report_.complete()) scope.most_states = kStatesLookedOver;
        for (const level::Requirement& requirement : challenge_.requirements) {
            if (requirement.kind == RequirementKind::Together &&
                !std::ranges::contains(repaired_.program().sections, requirement.subject) &&
                !requirement.subject.empty())
                scope.watched.push_back(requirement.subject);
        }
        if (report_.complete() && report_.findings.empty() &&
            !repaired_.program().invariants.empty()) {
            // They are proved, and would cost more than the steps do.
            lang::Program program = repaired_.program();
            program.invariants.clear();
            bare_.emplace(std::move(program), repaired_.options());
        }
        const vm::Machine& machine = bare_ ? *bare_ : repaired_;
        behaviour_.emplace(machine, scope, proof_.limits.stop);
        // Work that is only guessed is not worth refusing a proved repair for.
        scope.is_calm = report_.complete() && !behaviour_->is_complete() && work_.is_guessed();
        if (scope.is_calm) behaviour_.emplace(machine, scope, proof_.limits.stop);
        atlas_.emplace(judge_.original_.program(), machine, behaviour_->block_sizes());
    }

    [[nodiscard]] const Behaviour& all_runs() const {
        if (!behaviour_->is_complete() || behaviour_->is_calm()) throw TooLarge();
        return *behaviour_;
    }

    void check_declarations() const {
        if (challenge_.is_fill_in) check_frame(judge_.original_.program(), repaired_.program());
        check_structure(work_, repaired_, challenge_);
    }

    void check_effects() const {
        check_assertions_live(work_, repaired_.program());
        // A thread that never does its work is better told so than shown one run without it.
        if (report_.complete() && behaviour_->is_complete() && !behaviour_->is_calm())
            check_nothing_is_lost(work_, *behaviour_, *atlas_);
        check_each_run(work_, *behaviour_, *atlas_);
    }

    void hear_possibles() {
        // One that the repair has added has no line of its own.
        holds(judge_.original_.program().possibles.empty()
                  ? kWorkItem
                  : kFirstRequirement + challenge_.requirements.size() +
                        challenge_.larger_sizes.size(),
              [&] { check_possibles(); });
    }

    void check_possibles() const {
        const lang::Program& program = repaired_.program();
        for (std::size_t i = 0; i < program.possibles.size(); ++i) {
            const lang::Span span = program.possibles[i].span;
            if (!report_.possible[i])
                throw RuleBroken(
                    fmt::format("That forbids too much: {} on {} no longer holds in any run.",
                                source_quote(repaired_, span), program.line_text(span)),
                    span);
        }
    }

    void check_results() const {
        if (!behaviour_->is_complete()) throw TooLarge();
        check_solo_runs(work_, repaired_);
        if (work_.leftovers())
            check_leaks(*work_.leftovers(), !work_.is_guessed(), *behaviour_, *atlas_);
    }

    void check(const level::Requirement& requirement) const {
        if (requirement.kind == RequirementKind::Uses)
            return check_use_of(requirement.subject, repaired_, proof_);
        if (!is_claim(requirement))
            return check_requirement(requirement, work_, all_runs(), *atlas_);
        for (const std::string& text : requirement.names) {
            const Claim& claim = judge_.claims_.at(text);
            requirement.kind == RequirementKind::Invariant ? claim.check_always(all_runs())
                                                           : claim.check_possible(all_runs());
        }
    }

    void hear(std::size_t item, const level::LargerSize& size) {
        std::optional<vm::Machine> larger;
        const auto compile = [&] {
            try {
                larger.emplace(larger_code(as_written_.program(), repaired_.program(),
                                           behaviour_->threads(), size),
                               as_written_.options(), judge_.environment_);
            } catch (const lang::SourceError& error) {
                throw RuleBroken(fmt::format("With {}, it does not compile: {}", size_text(size),
                                             code_span(error.what())));
            }
        };
        if (!holds(item, compile)) return;
        prover::Request asked = proof_;
        if (!size.threads.empty())
            asked.stops_at = asked.stops_at - vm::FindingSet{vm::FindingKind::Error};
        prover::Report report = prover::check(*larger, asked);
        // An array with a place for each thread on the screen is no fault.
        std::erase_if(report.findings, [&](const prover::Finding& finding) {
            return !size.threads.empty() &&
                   prover::play_back(*larger, larger->initial_state(), finding.schedule)->cause ==
                       vm::Cause::IndexOutOfRange;
        });
        verdict_.note_search(item, *larger, report, proof_.stops_at,
                             fmt::format("It works at this size. But with {}, there is a schedule",
                                         size_text(size)));
    }

    const RepairJudge& judge_;
    const level::Challenge& challenge_;
    const Work& work_;
    const vm::Machine& as_written_;
    /// The same, with what it has renamed under the old names.
    vm::Machine repaired_;
    /// That, without its invariants.
    std::optional<vm::Machine> bare_;
    prover::Request proof_;
    prover::Report report_;
    std::optional<Behaviour> behaviour_;
    std::optional<Atlas> atlas_;
    RepairVerdict verdict_;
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
      work_(original_, challenge_, stop) {
    for (const level::Requirement& requirement : challenge_.requirements) {
        if (!is_claim(requirement)) continue;
        for (const std::string& text : requirement.names) claims_.try_emplace(text, level, text);
    }
}

RepairVerdict RepairJudge::judge_compiled(const vm::Machine& repair,
                                          const prover::Limits& limits) const {
    return Hearing(*this, repair, limits).run();
}

RepairVerdict RepairJudge::judge_within(const std::string& code,
                                        const prover::Limits& limits) const {
    try {
        return judge_compiled({code, original_.options(), environment_}, limits);
    } catch (const lang::SourceError& error) {
        RepairVerdict verdict;
        verdict.kind = RepairVerdict::Kind::DoesNotCompile;
        verdict.message =
            fmt::format("Line {} does not compile: {}",
                        lang::Source(code).line_of(error.span().begin), code_span(error.what()));
        verdict.place = error.span();
        verdict.checklist = checklist_for(challenge_, original_.program());
        return verdict;
    }
}

}  // namespace interleave::game
