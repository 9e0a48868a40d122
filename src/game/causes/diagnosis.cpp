#include "game/causes/diagnosis.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "game/causes/last_chance.hpp"
#include "game/causes/suspects.hpp"

namespace interleave::game {
namespace {

/// For each of the two rounds of tries. It is small because it is spent on the UI thread.
constexpr std::int64_t kBudget = 2'000'000;
constexpr std::size_t kSuspectsPairedUp = 16;
constexpr std::size_t kLocksWaitedOutside = 2;

Breakdown failure_of(const Run& run, vm::FindingKind kind, const std::optional<Loop>& loop) {
    if (is_cycle(kind))
        return {kind, {}, loop->tally.waiting(run.view().may_starve()), loop->start};
    if (kind == vm::FindingKind::Deadlock)
        return {kind, {}, run.is_deadlocked() ? run.view().unfinished() : run.locked_out()};
    const vm::Fault& fault = run.fault();
    return {kind, fault, fault.thread ? vm::ThreadSet::of(*fault.thread) : vm::ThreadSet()};
}

std::size_t last_acquisition(std::span<const History::Entry> entries, ThreadId thread,
                             std::size_t before) {
    for (std::size_t step = std::min(before, entries.size()); step-- > 0;) {
        const History::Entry& entry = entries[step];
        if (entry.move.thread == thread && entry.move.kind == vm::MoveKind::Run &&
            may_wait(entry.op->code))
            return step;
    }
    return kNoStep;
}

class Inquiry {
public:
    explicit Inquiry(Diagnosis& diagnosis)
        : diagnosis_(diagnosis), suspects_(find_suspects(diagnosis)) {}

    void run() {
        try_singly();
        if (!best_) try_pairs();
        if (!diagnosis_.decisions.empty()) return;
        diagnosis_.loyalty = Loyalty::UntilChanged;
        budget_ = kBudget;
        // Almost any early change would do now; the last that does is where the run was lost.
        std::ranges::stable_sort(suspects_, {}, [](const Suspect& suspect) {
            return std::pair(suspect.interest, SIZE_MAX - suspect.decision.change.step);
        });
        try_singly();
    }

private:
    void try_singly() {
        for (const Suspect& suspect : suspects_) {
            // A second is worth telling only if it is as telling as the first.
            if (budget_ <= 0 || diagnosis_.decisions.size() == 2 ||
                (best_ && suspect.interest != *best_))
                break;
            if (best_ && !adds_to_the_story(suspect)) continue;
            if (std::optional<vm::Schedule> escape = attempt(suspect.decision, nullptr)) {
                diagnosis_.decisions.push_back(suspect.decision);
                diagnosis_.decisions.back().escape = std::move(*escape);
                best_ = suspect.interest;
            }
        }
    }

    /// Two threads that each missed the other's write make one story; two tellings of one race do
    /// not.
    [[nodiscard]] bool adds_to_the_story(const Suspect& suspect) const {
        const Decision& told = diagnosis_.decisions.front();
        const Decision& next = suspect.decision;
        if (*best_ != Interest::StaleValue && *best_ != Interest::Buffered) return false;
        return next.first->thread == told.second->thread &&
               next.second->thread == told.first->thread &&
               next.first->kind == Access::Kind::Read && next.first->step < told.second->step &&
               told.first->step < next.second->step &&
               (next.first->address != told.first->address ||
                consequence_of(*next.history, *next.first).stored_back == kNoStep);
    }

    /// That reverses all else that it does under the lock too, so the access must be what counts.
    [[nodiscard]] bool may_wait_outside(const Decision& decision) const {
        if (decision.first == nullptr) return false;
        const Access& first = *decision.first;
        if (!first.is_memory()) return first.in_vain;
        if (is_cycle(diagnosis_.failure.kind)) return true;
        if (!diagnosis_.failure.fault || first.kind != Access::Kind::Read) return false;
        const Consequence use = consequence_of(*diagnosis_.history, first);
        return std::min(use.test, use.indexed) != kNoStep;
    }

    std::optional<vm::Schedule> attempt(const Decision& decision, const Decision* also) {
        const std::vector<History::Entry>& past = diagnosis_.history->entries();
        std::vector<History::Entry> guide = decision.history->entries();
        std::vector<Alteration> changes{decision.change};
        if (decision.history != diagnosis_.history) {
            // As much of the future as it takes, and then the step that failed.
            guide.resize(decision.change.other + 1);
            if (changes[0].step == kNoStep) changes[0].step = guide.size();
            if (diagnosis_.failure.fault) guide.push_back(past.back());
        }
        if (also != nullptr) changes.push_back(also->change);
        const vm::Machine& machine = diagnosis_.history->machine();
        std::optional<vm::Schedule> escape =
            escape_by(machine, guide, changes, diagnosis_.failure, diagnosis_.loyalty, budget_);
        // Held back with a lock in its hand, a thread keeps the other out: it must wait outside.
        for (std::size_t locks = 0;
             !escape && may_wait_outside(decision) && locks < kLocksWaitedOutside; ++locks) {
            changes[0].step = last_acquisition(guide, decision.first->thread, changes[0].step);
            if (changes[0].step == kNoStep) break;
            escape =
                escape_by(machine, guide, changes, diagnosis_.failure, diagnosis_.loyalty, budget_);
        }
        return escape;
    }

    void try_pairs() {
        const std::span<const Suspect> likely =
            std::span(suspects_).first(std::min(suspects_.size(), kSuspectsPairedUp));
        for (const Suspect& one : likely) {
            for (const Suspect& other : likely) {
                // Both must be steps of one history.
                const bool is_real = one.decision.history == diagnosis_.history;
                const std::size_t last =
                    std::max(other.decision.change.step, other.decision.change.other);
                if (other.decision.history != diagnosis_.history ||
                    (is_real ? &other <= &one : last + 1 >= diagnosis_.history->entries().size()))
                    continue;
                if (budget_ <= 0) return;
                if (const std::optional<vm::Schedule> escape =
                        attempt(one.decision, &other.decision)) {
                    diagnosis_.decisions = {one.decision, other.decision};
                    for (Decision& decision : diagnosis_.decisions) decision.escape = *escape;
                    diagnosis_.needs_both = true;
                    return;
                }
            }
        }
    }

    Diagnosis& diagnosis_;
    std::vector<Suspect> suspects_;
    std::optional<Interest> best_;
    std::int64_t budget_ = kBudget;
};

}  // namespace

Diagnosis diagnose(const Run& run, vm::FindingKind kind, const std::optional<Loop>& loop) {
    const auto history = std::make_shared<History>(run.machine());
    for (const Step& step : run.past()) history->play(step.move);
    Diagnosis diagnosis{failure_of(run, kind, loop), history, {}};
    Inquiry(diagnosis).run();
    if (diagnosis.decisions.empty() && !is_cycle(kind)) {
        if (std::optional<Decision> last = find_last_chance(diagnosis))
            diagnosis.decisions.push_back(std::move(*last));
    }
    std::sort(diagnosis.decisions.begin(), diagnosis.decisions.end(),
              [](const Decision& a, const Decision& b) { return a.change.step < b.change.step; });
    return diagnosis;
}

}  // namespace interleave::game
