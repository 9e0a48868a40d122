#include "game/causes/gap_question.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <ranges>
#include <set>
#include <utility>

#include "game/causes/gap_search.hpp"

namespace interleave::game {
namespace {

/// Whether one gap is the whole cure is only worth a remark.
constexpr std::size_t kStatesForACure = 30'000;

GapSet all_but(GapSet gaps, const GapSet& closed) {
    std::erase_if(gaps, [&](GapId gap) { return closed.contains(gap); });
    return gaps;
}

bool meet(const GapSet& some, const GapSet& others) {
    return std::ranges::any_of(some, [&](GapId gap) { return others.contains(gap); });
}

/// A failure that needs every one of its gaps, and `favourite` too if the others let it.
GapSearch::Witness pare_down(GapSearch& search, GapSearch::Witness witness,
                             std::optional<GapId> favourite) {
    GapSet open = search.used();
    std::vector<GapId> order(open.begin(), open.end());
    std::ranges::stable_partition(order, [&](GapId gap) { return gap != favourite; });
    for (const GapId gap : order) {
        open.erase(gap);
        if (!witness.open.contains(gap)) continue;
        if (auto leaner = search.fail_with(open)) {
            witness = std::move(*leaner);
        } else {
            open.insert(gap);
        }
    }
    return witness;
}

/// Those of the least sets within the run's own, and whatever could stand in for one of them: the
/// rest of a window of several lines, or its twin in another thread's code.
GapSet gaps_to_blame(GapSearch& search, const GapSearch::Witness& first, const GapSet& every) {
    GapSet blamed;
    std::set<GapSet> least;
    for (const GapId favourite : search.used()) {
        if (blamed.contains(favourite)) continue;
        const GapSet needed = pare_down(search, first, favourite).open;
        if (!least.insert(needed).second) continue;
        blamed.insert(needed.begin(), needed.end());
        for (const GapId replaced : needed) {
            for (const GapId other : all_but(every, blamed)) {
                GapSet open = all_but(needed, {replaced});
                open.insert(other);
                if (search.fail_with(open)) blamed.insert(other);
            }
        }
    }
    return blamed;
}

GapAnswer::Kind weigh_as_cure(GapSearch& search, const GapSet& open) {
    using enum GapAnswer::Kind;
    try {
        return search.fail_with(open) ? OneOfSeveral : (search.is_exact() ? TheCure : ToBlame);
    } catch (const GapSearch::GaveUp&) {
        return ToBlame;
    }
}

}  // namespace

std::optional<GapQuestion> find_gap_question(const Run& run, vm::FindingKind kind,
                                             const std::optional<Loop>& loop,
                                             const std::stop_token& stop) {
    // Neither rests on where threads are switched: a race lacks an order, and starvation a turn.
    if (kind == vm::FindingKind::DataRace || kind == vm::FindingKind::Starvation)
        return std::nullopt;
    const CodeGaps gaps(run.machine().program(), kind != vm::FindingKind::MutualExclusion);
    GapSet every;
    for (std::size_t i = 0; i < gaps.count(); ++i) every.insert(id_at<GapId>(i));
    GapSearch search(run, kind, loop, gaps, stop);
    GapSearch::Witness leanest;
    GapSet blamed;
    try {
        if (search.fail_with({})) return std::nullopt;
        const std::optional<GapSearch::Witness> first = search.fail_with(search.used());
        if (!first) return std::nullopt;
        blamed = gaps_to_blame(search, *first, every);
        leanest = pare_down(search, *first, *search.used().begin());
    } catch (const GapSearch::GaveUp&) {
        return std::nullopt;
    }

    using enum GapAnswer::Kind;
    GapQuestion question{.functions = gaps.functions(), .answers = {}};
    if (meet(leanest.open, search.held())) question.use = GapQuestion::Use::HoldsAndWaits;
    if (meet(leanest.open, search.overtaken())) question.use = GapQuestion::Use::Overtakes;
    search.allow_only(kStatesForACure);
    for (const auto& [place, own] : gaps.places()) {
        GapAnswer& answer = question.answers[place];
        if (meet(own, blamed)) {
            answer.kind = is_cycle(kind) ? ToBlame : weigh_as_cure(search, all_but(every, own));
        } else if (meet(own, search.used())) {
            answer = {Harmless, leanest.schedule};
        } else {
            answer = {own.empty() ? Idle : Unused, run.schedule()};
        }
    }
    const auto right =
        std::ranges::count_if(question.answers | std::views::values, &GapAnswer::is_right);
    if (right == 0 || right == std::ssize(question.answers)) return std::nullopt;
    return question;
}

}  // namespace interleave::game
