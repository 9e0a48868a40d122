#include "prover/stages/stages.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "prover/growth.hpp"
#include "prover/reduced/search.hpp"
#include "prover/stages/hunt.hpp"
#include "prover/traces/lasso_overtaking.hpp"

namespace interleave::prover {
namespace {

using vm::FindingKind;
using vm::FindingSet;

constexpr std::size_t kStatesInAGlance = 1500;
/// With more threads it would hardly finish, and so takes in only what comes first.
constexpr std::size_t kThreadsInAGlance = 8;
constexpr std::size_t kStatesInAGlanceAtMany = 200;
/// Nor would it once so many states wait their turn.
constexpr std::size_t kWidestGlance = 200;
constexpr std::uint64_t kWorkInAGlance = 300'000;
/// Many a proof takes less than a first hunt, so most of that waits until the search drags on.
constexpr std::uint64_t kFirstHunt = 16'000;
constexpr std::uint64_t kHuntBeforeSearch = 1500;
/// Beside a search, hunting gets one part in this many of its work.
constexpr std::uint64_t kHuntShare = 24;
constexpr std::uint64_t kFirstHuntShare = 8;
constexpr std::uint64_t kWorkBeforeDoubt = 10'000'000;
/// After so many false starts, a search goes only by what the code says.
constexpr int kMostFalseStarts = 24;
/// What is staked on hand-overs, before a search does without them.
constexpr int kMostStartsOnTrust = 8;
constexpr std::size_t kStatesOnTrust = 500'000;
/// When the search for safety gave up, so would that for cycles; but they are often near the start.
constexpr std::size_t kStatesForEarlyCycles = 300'000;
/// When all findings are decided, bounded waiting is not worth a longer wait.
constexpr std::size_t kStatesForOvertaking = 3'000'000;

constexpr FindingSet kCycles{FindingKind::Livelock, FindingKind::Starvation};

/// Whether it came to every state, though some runs may have passed a limit of the machine.
bool is_exhausted(const Report& report) {
    return report.complete() || report.ending == Ending::MachineLimit;
}

bool was_told_to_stop(const Report& report) {
    return report.ending == Ending::Interrupted || report.ending == Ending::FirstFinding;
}

/// Whether something besides creates and joins orders accesses, and each is made when its op runs.
bool can_hand_over(const vm::Machine& machine) {
    using enum lang::OpCode;
    constexpr std::array kOrderings{SemaphoreSignal, BinarySignal, BarrierWait, Send,
                                    ConditionWait,   Unlock};
    return !machine.memory().delays_stores() && !machine.uses(TransactionBegin) &&
           std::ranges::any_of(kOrderings, [&](lang::OpCode code) { return machine.uses(code); });
}

/// Adds what another, incomplete, search saw.
void add_sightings(Report& report, Report&& other) {
    report.outcomes.merge(other.outcomes);
    for (std::size_t i = 0; i < other.possible.size(); ++i)
        report.possible[i] = report.possible[i] || other.possible[i];
}

class Stages {
public:
    Stages(const vm::Machine& machine, const Request& request, FindingLog& log)
        : machine_(machine), request_(request), log_(log), hunt_(machine, request, log) {
        lessons_.keeps_edges = std::ranges::any_of(
            machine.program().threads,
            [](const lang::Thread& thread) { return !thread.code.can_finish(); });
    }

    Report run() {
        Report glimpse;
        if (request_.glances_first) {
            glimpse = glance();
            if (is_exhausted(glimpse) || was_told_to_stop(glimpse)) return glimpse;
        }
        Sharing for_cycles(machine_);
        auto [report, cycles] = prove_safety(for_cycles);
        if (!is_exhausted(report)) add_sightings(report, std::move(glimpse));
        if (request_.liveness && !was_told_to_stop(report))
            decide_cycles(report, cycles, with_hand_overs_ ? *with_hand_overs_ : for_cycles);
        return std::move(report);
    }

private:
    [[nodiscard]] bool wants_overtaking() const {
        return request_.liveness && request_.overtaking && machine_.program().has_sections();
    }
    [[nodiscard]] std::uint64_t allowed(std::uint64_t work) const {
        return request_.hunts ? std::min(work, request_.limits.max_work) : 0;
    }
    [[nodiscard]] SearchPlan plan_for(FoldRules rules) const {
        rules.cautions = &log_.cautions;
        rules.keeps_races = request_.races;
        SearchPlan plan;
        plan.rules = rules;
        plan.limits = request_.limits;
        return plan;
    }

    /// A value that grows for ever would otherwise be counted up until memory is full.
    bool is_hopeless(std::uint64_t work) {
        if (work < kWorkBeforeDoubt || !request_.gives_up_on_long_loops) return false;
        if (!grows_) grows_ = find_growth(machine_, kStatesForEarlyCycles).has_value();
        return *grows_;
    }

    SearchResult search(SearchPlan plan) {
        for (int false_starts = 0;; ++false_starts) {
            if (false_starts == kMostFalseStarts) plan.rules.sharing = nullptr;
            if (std::optional<SearchResult> result = start_search(plan)) return std::move(*result);
            if (plan.at_milestone && false_starts > 0) plan.at_milestone(0);
        }
    }

    std::optional<SearchResult> start_search(SearchPlan& plan) {
        ReducedSearch search(machine_, request_, plan, lessons_, log_);
        if (plan.tries_hand_overs && search.had_better_trust_hand_overs()) {
            plan.tries_hand_overs = false;
            if (std::optional<SearchResult> result = search_on_trust(plan)) return result;
        }
        return search.run();
    }

    /// Empty unless it settles the matter.
    std::optional<SearchResult> search_on_trust(SearchPlan plan) {
        Sharing sharing = plan.rules.sharing->trusting_hand_overs();
        plan.rules.sharing = &sharing;
        plan.limits.max_states = std::min(plan.limits.max_states, kStatesOnTrust);
        plan.at_milestone = [this](std::uint64_t work) { return !is_hopeless(work); };
        for (int starts = 0; starts < kMostStartsOnTrust; ++starts) {
            std::optional<SearchResult> result =
                ReducedSearch(machine_, request_, plan, lessons_, log_).run();
            if (result && was_told_to_stop(result->report)) return result;
            if (result && is_exhausted(result->report)) {
                with_hand_overs_.emplace(std::move(sharing)).close_acts();
                return result;
            }
            if (result || !sharing.has_doubts()) break;
        }
        return std::nullopt;
    }

    /// Decides a small program, with the shortest traces.
    Report glance() {
        SearchPlan plan = plan_for({});
        plan.cycles = request_.liveness ? kCycles : FindingSet();
        plan.overtaking = wants_overtaking();
        plan.limits.max_states =
            std::min(plan.limits.max_states, machine_.thread_count() > kThreadsInAGlance
                                                 ? kStatesInAGlanceAtMany
                                                 : kStatesInAGlance);
        plan.limits.max_work = std::min(plan.limits.max_work, kWorkInAGlance);
        plan.widest = kWidestGlance;
        plan.route = Route::Shortest;
        return search(plan).report;
    }

    SearchResult prove_safety(Sharing& for_cycles) {
        Sharing sharing(machine_);
        hunt_.for_failures(sharing, allowed(kHuntBeforeSearch), allowed(8 * kFirstHunt));
        SearchPlan plan = plan_for(
            {.keeps_fairness = false, .keeps_rests = request_.liveness, .sharing = &sharing});
        plan.symmetry = Symmetry::Full;
        plan.screens_cycles = request_.liveness;
        plan.tries_hand_overs = can_hand_over(machine_);
        std::uint64_t owed = kFirstHunt;
        plan.at_milestone = [&](std::uint64_t work) {
            // After a false start, or at a limit, there is no work to go by.
            const std::uint64_t due = work == 0 ? owed : std::min(owed, work / kFirstHuntShare);
            const std::uint64_t share = std::max(work / kHuntShare, due);
            owed -= due;
            hunt_.for_failures(sharing, allowed(share), allowed(8 * std::max(share, kFirstHunt)));
            if (request_.liveness) hunt_.for_cycles(for_cycles, allowed(share / 2), kCycles);
            return !is_hopeless(work);
        };
        SearchResult result = search(plan);
        if (!is_exhausted(result.report)) plan.at_milestone(0);
        if (is_exhausted(result.report) || was_told_to_stop(result.report) ||
            !plan.rules.keeps_rests || !machine_.program().uses(lang::OpCode::Remainder))
            return result;
        // As if only safety had been asked for, which may just be small enough.
        plan.rules.keeps_rests = plan.screens_cycles = false;
        result = {};
        return search(plan);
    }

    void decide_cycles(Report& report, FindingSet possible, Sharing& sharing) {
        hunt_.for_cycles(sharing, allowed(2 * kFirstHunt), possible);
        if (const Finding* starves = log_.find(FindingKind::Starvation);
            starves != nullptr && wants_overtaking() && report.complete())
            report.overtaking = endless_overtaking_in(machine_, *starves);
        SearchPlan plan = plan_for({.sharing = &sharing});
        plan.symmetry = machine_.memory().delays_stores() ? Symmetry::None : Symmetry::BesideOne;
        plan.cycles = possible;
        plan.overtaking = wants_overtaking() && report.complete() && !report.overtaking;
        plan.rules.keeps_waits = plan.overtaking;
        plan.stops_when_answered = true;
        plan.at_milestone = [&](std::uint64_t work) {
            hunt_.for_cycles(sharing, allowed(work / kHuntShare), possible);
            return !is_hopeless(work);
        };
        if (!is_exhausted(report))
            plan.limits.max_states = std::min(plan.limits.max_states, kStatesForEarlyCycles);
        if ((possible - log_.kinds()).empty()) {
            if (!plan.overtaking) return;
            if (request_.gives_up_on_long_loops)
                plan.limits.max_states = std::min(plan.limits.max_states, kStatesForOvertaking);
        }
        const Report cycles = search(plan).report;
        if (plan.overtaking) report.overtaking = cycles.overtaking;
        if (cycles.buffer_limit)
            report.buffer_limit =
                std::min(*cycles.buffer_limit, report.buffer_limit.value_or(UINT32_MAX));
        if (!is_exhausted(report) && !was_told_to_stop(cycles)) return;
        report.states = std::max(report.states, cycles.states);
        if (report.complete() && cycles.ending == Ending::MachineLimit) {
            report.ending = cycles.ending;
            report.machine_limit = cycles.machine_limit;
        }
        if (!is_exhausted(cycles) && !(possible - log_.kinds()).empty())
            report.ending = cycles.ending;
    }

    const vm::Machine& machine_;
    const Request& request_;
    FindingLog& log_;
    Hunt hunt_;
    Lessons lessons_;
    /// Set once they have been proved.
    std::optional<Sharing> with_hand_overs_;
    std::optional<bool> grows_;
};

}  // namespace

Report search_in_stages(const vm::Machine& machine, const Request& request, FindingLog& log) {
    return Stages(machine, request, log).run();
}

}  // namespace interleave::prover
