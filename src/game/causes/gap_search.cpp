#include "game/causes/gap_search.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "game/words/waits.hpp"
#include "prover/traces/playback.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/moves.hpp"

namespace interleave::game {
namespace {

// A player is waiting, so these come to about a second.
constexpr std::size_t kMostGapStates = 200'000;
constexpr std::size_t kMostGapWork = 20'000'000;
constexpr std::size_t kWordsPerUnitOfWork = 16;
constexpr int kLongestSpin = 16;

/// The gaps that must be open for `mover` to move.
std::vector<GapId> gaps_of_others(std::span<const std::optional<GapId>> standing, ThreadId mover) {
    std::vector<GapId> gaps;
    for (std::size_t thread = 0; thread < standing.size(); ++thread) {
        if (standing[thread] && thread != index_of(mover)) gaps.push_back(*standing[thread]);
    }
    return gaps;
}

}  // namespace

GapSearch::GapSearch(const Run& run, vm::FindingKind kind, const std::optional<Loop>& loop,
                     const CodeGaps& gaps, std::stop_token stop)
    : machine_(run.machine()),
      kind_(kind),
      gaps_(gaps),
      stop_(std::move(stop)),
      most_states_(kMostGapStates) {
    vm::State state = machine_.initial_state();
    add(state, machine_.initial_fault().cause);
    const vm::Schedule schedule = run.schedule();
    const std::size_t way = is_cycle(kind) ? loop->start : schedule.size();
    for (const vm::Move move : std::span(schedule).first(way)) {
        const vm::State before = state;
        machine_.step(state, move);
        for (const GapId gap :
             gaps_of_others(standing_in(before, machine_.choices(before).moves), move.thread))
            used_.insert(gap);
        if (const std::optional<GapId> gap = overtakes(before, state, move))
            overtaken_.insert(*gap);
    }
    for (const vm::Move move : std::span(schedule).subspan(way)) {
        lap_starts_.try_emplace(add(state, vm::Cause::None), lap_.size());
        lap_.push_back(move);
        machine_.step(state, move);
    }
    if (kind == vm::FindingKind::Deadlock) {
        for (const Wait& wait : all_waits(run)) {
            for (const ThreadId holder : wait.holders - vm::ThreadSet::of(wait.thread)) {
                if (const std::optional<GapId> gap = gaps_.gap_of(run.view(), holder))
                    held_.insert(*gap);
            }
        }
    }
    used_.insert(held_.begin(), held_.end());
    used_.insert(overtaken_.begin(), overtaken_.end());
}

/// Left to itself it would only come back here, so it is as good as blocked.
bool GapSearch::spins(const vm::State& state, ThreadId thread) const {
    vm::State now = state;
    vm::State marked = state;
    for (int step = 1; step <= 2 * kLongestSpin; ++step) {
        const vm::View view(machine_, now);
        if (view.op(thread).code == lang::OpCode::Store || !vm::is_legal(view, {thread}))
            return false;
        const vm::StepResult result = machine_.step(now, {thread});
        if (result.fault || result.progress) return false;
        if (now == state || now == marked) return true;
        // It may have only private work left before the loop.
        if (step <= kLongestSpin && is_private(vm::View(machine_, marked).op(thread).code))
            marked = now;
    }
    return false;
}

GapSearch::Standing GapSearch::standing_in(const vm::State& state,
                                           const std::vector<vm::Move>& moves) const {
    Standing standing(machine_.thread_count());
    vm::ThreadSet able;
    for (const vm::Move move : moves) {
        // One that waits only for its own buffer could go on at once.
        if (move.runs_op() || move.kind == vm::MoveKind::Flush) able.add(move.thread);
    }
    for (const ThreadId thread : able) {
        const std::optional<GapId> gap = gaps_.gap_of({machine_, state}, thread);
        if (gap && !spins(state, thread)) standing[index_of(thread)] = gap;
    }
    return standing;
}

/// The thread's gap, if the move is a load, or a store that may land, before its earlier stores.
std::optional<GapId> GapSearch::overtakes(const vm::State& before, const vm::State& after,
                                          vm::Move move) const {
    const vm::View view(machine_, before);
    const std::size_t pending = vm::memory::buffered(view, move.thread);
    if (pending == 0 || !move.runs_op()) return std::nullopt;
    const vm::Move flush{move.thread, vm::MoveKind::Flush, static_cast<std::uint8_t>(pending)};
    return reads_memory(view.op(move.thread).code) ||
                   std::ranges::contains(machine_.choices(after).moves, flush)
               ? gaps_.gap_of(view, move.thread)
               : std::nullopt;
}

std::optional<std::vector<GapId>> GapSearch::failure_at(prover::Node node, const vm::State& state,
                                                        const vm::Choices& choices) const {
    const vm::View view(machine_, state);
    const auto cause = static_cast<vm::Cause>(store_.mark(node));
    std::vector<GapId> needs;
    if (kind_ != vm::FindingKind::Deadlock) {
        const bool fails =
            is_cycle(kind_) ? lap_starts_.contains(node) : finding_of(cause) == kind_;
        return fails ? std::optional(needs) : std::nullopt;
    }
    if (cause != vm::Cause::None || !prover::findings_in(view, {}, choices, false).contains(kind_))
        return std::nullopt;
    for (const ThreadId thread : view.unfinished()) {
        const std::optional<GapId> gap = gaps_.gap_of(view, thread);
        if (gap && held_.contains(*gap)) needs.push_back(*gap);
    }
    return needs;
}

prover::Node GapSearch::add(const vm::State& state, vm::Cause cause) {
    const auto [node, is_new] = store_.insert(state, static_cast<std::uint8_t>(cause));
    if (is_new) places_.emplace_back();
    if (cause != vm::Cause::None && !finding_of(cause)) is_exact_ = false;
    return node;
}

void GapSearch::expand(prover::Node node) {
    vm::State state(machine_.layout().size());
    store_.read(node, state);
    const vm::Choices choices = store_.mark(node) == 0 ? machine_.choices(state) : vm::Choices{};
    is_exact_ = is_exact_ && !choices.samples_chance && choices.full_buffer == 0;
    Place place{true, failure_at(node, state, choices), {}};
    const Standing standing = standing_in(state, choices.moves);
    for (const vm::Move move : choices.moves) {
        Step step{.move = move, .needs = gaps_of_others(standing, move.thread)};
        vm::State next = state;
        vm::StepResult result = machine_.step(next, move);
        if (const std::optional<GapId> gap = overtakes(state, next, move))
            step.needs.push_back(*gap);
        // The states of a loop must be met as they are.
        for (; !is_cycle(kind_) && move.runs_op() && !result.fault && step.folded < UINT8_MAX &&
               is_private(vm::View(machine_, next).op(move.thread).code) &&
               vm::is_legal({machine_, next}, {move.thread});
             ++step.folded)
            result = machine_.step(next, {move.thread});
        work_ += result.work + step.folded + next.size() / kWordsPerUnitOfWork;
        step.to = add(next, result.fault.cause);
        place.steps.push_back(std::move(step));
    }
    places_[node] = std::move(place);
}

std::optional<GapSearch::Witness> GapSearch::fail_with(const GapSet& open) {
    std::vector<bool> is_open(gaps_.count());
    for (const GapId gap : open) is_open[index_of(gap)] = true;
    const auto allows = [&](const std::vector<GapId>& needs) {
        return std::ranges::all_of(needs, [&](GapId gap) { return is_open[index_of(gap)]; });
    };
    struct Visit {
        prover::Node node;
        /// The visit that it was reached from, and by which of that one's steps.
        std::size_t from;
        std::size_t step;
    };
    std::vector<Visit> visits{{0, 0, 0}};
    std::vector<bool> seen{true};
    for (std::size_t at = 0; at < visits.size(); ++at) {
        const prover::Node node = visits[at].node;
        if (!places_[node].is_expanded) expand(node);
        const Place& place = places_[node];
        work_ += place.steps.size();
        if (work_ > kMostGapWork || places_.size() > most_states_ || stop_.stop_requested())
            throw GaveUp{};
        if (place.failure && allows(*place.failure)) {
            Witness witness{{}, {place.failure->begin(), place.failure->end()}};
            for (; at != 0; at = visits[at].from) {
                const Step& step = places_[visits[visits[at].from].node].steps[visits[at].step];
                witness.schedule.insert(witness.schedule.end(), step.folded, {step.move.thread});
                witness.schedule.push_back(step.move);
                witness.open.insert(step.needs.begin(), step.needs.end());
            }
            std::ranges::reverse(witness.schedule);
            for (std::size_t i = 0; i < lap_.size(); ++i)
                witness.schedule.push_back(lap_[(lap_starts_.at(node) + i) % lap_.size()]);
            return witness;
        }
        seen.resize(places_.size());
        for (std::size_t i = 0; i < place.steps.size(); ++i) {
            if (seen[place.steps[i].to] || !allows(place.steps[i].needs)) continue;
            seen[place.steps[i].to] = true;
            visits.push_back({place.steps[i].to, at, i});
        }
    }
    return std::nullopt;
}

}  // namespace interleave::game
