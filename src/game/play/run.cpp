#include "game/play/run.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "prover/luck.hpp"
#include "vm/library/console.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::game {
namespace {

void travel(const std::vector<Step>& steps, vm::State& state, std::size_t from, std::size_t to) {
    for (; from < to; ++from) {
        state.resize(std::max(state.size(), steps[from].size_after));
        for (const Change& change : steps[from].changes) state[change.address] = change.after;
        state.resize(steps[from].size_after);
    }
    for (; from > to; --from) {
        state.resize(std::max(state.size(), steps[from - 1].size_before));
        for (const Change& change : steps[from - 1].changes) state[change.address] = change.before;
        state.resize(steps[from - 1].size_before);
    }
}

/// A state's hash is the sum of these, so a step updates it from its changes alone.
std::uint64_t hash_of(vm::Address address, Word word) {
    std::uint64_t mixed =
        static_cast<std::uint64_t>(word) * ((2 * address + 1) * 0x9E3779B97F4A7C15U);
    mixed ^= mixed >> 32U;
    return mixed * 0xD6E8FEB86659FD93U;
}

std::uint64_t hash_after(const Step& step) {
    std::uint64_t hash = step.state_hash;
    for (const Change& change : step.changes)
        hash += hash_of(change.address, change.after) - hash_of(change.address, change.before);
    return hash;
}

/// Makes `old` equal to `now`, and says what that took.
std::vector<Change> catch_up(vm::State& old, const vm::State& now) {
    // Most of a large state is unchanged, and whole stretches are compared far faster than words.
    constexpr std::size_t kStretch = 128;
    std::vector<Change> changes;
    old.resize(std::max(old.size(), now.size()));
    for (std::size_t from = 0; from < old.size(); from += kStretch) {
        const std::size_t to = std::min(from + kStretch, old.size());
        if (to <= now.size() && std::equal(old.data() + from, old.data() + to, now.data() + from))
            continue;
        for (vm::Address address = from; address < to; ++address) {
            const Word is = address < now.size() ? now[address] : 0;
            if (old[address] != is)
                changes.push_back({address, std::exchange(old[address], is), is});
        }
    }
    old.resize(now.size());
    return changes;
}

void add_to(prover::CycleTally& tally, const Step& step) {
    tally.add_state(step.able, step.ready);
    tally.add_step(step.move, step.result);
}

}  // namespace

Run::Run(vm::Machine machine)
    : machine_(std::move(machine)),
      initial_fault_(machine_.initial_fault()),
      state_(machine_.initial_state()),
      mirror_(state_) {
    refresh();
}

void Run::refresh() {
    if (fault()) {
        choices_ = {};
    } else {
        machine_.list_choices(state_, choices_);
    }
}

std::uint64_t Run::hash() const {
    return cursor_ == 0 ? 0 : hash_after(steps_[cursor_ - 1]);
}

vm::Schedule Run::schedule() const {
    vm::Schedule moves;
    for (const Step& step : past()) moves.push_back(step.move);
    return moves;
}

vm::State Run::state_at(std::size_t position) const {
    vm::State state = state_;
    travel(steps_, state, cursor_, position);
    return state;
}

void Run::for_each_step(
    const std::function<void(const Step&, const vm::View&, const vm::View&)>& visit) const {
    vm::State before = machine_.initial_state();
    vm::State after = before;
    for (std::size_t i = 0; i < cursor_; ++i) {
        travel(steps_, after, i, i + 1);
        visit(steps_[i], {machine_, before}, {machine_, after});
        travel(steps_, before, i, i + 1);
    }
}

bool Run::is_legal(vm::Move move) const {
    return std::find(moves().begin(), moves().end(), move) != moves().end();
}

void Run::play(vm::Move move, bool starts_action) {
    Step step{move,          &view().op(move.thread), {},           {}, {}, hash(),
              choices_.able, choices_.ready,          starts_action};
    step.size_before = state_.size();
    step.result = machine_.step(state_, move, &step.events);
    step.size_after = state_.size();
    step.changes = catch_up(mirror_, state_);
    step.printed = vm::console::take_printed(step.events);
    // One atomic step can make a million accesses; its first and last tell the story.
    constexpr std::ptrdiff_t kKeptAtEachEnd = 32;
    if (std::ssize(step.events) > 2 * kKeptAtEachEnd) {
        step.events.erase(step.events.begin() + kKeptAtEachEnd, step.events.end() - kKeptAtEachEnd);
        step.events.shrink_to_fit();
    }
    steps_.resize(cursor_++);
    steps_.push_back(std::move(step));
    refresh();
}

void Run::go_to(std::size_t position) {
    position = std::min(position, steps_.size());
    travel(steps_, state_, cursor_, position);
    travel(steps_, mirror_, cursor_, position);
    cursor_ = position;
    refresh();
}

void Run::undo() {
    std::size_t position = cursor_;
    while (position > 0 && !steps_[--position].starts_action) {
    }
    go_to(position);
}

void Run::redo() {
    std::size_t position = cursor_ + 1;
    while (position < steps_.size() && !steps_[position].starts_action) ++position;
    go_to(position);
}

std::optional<vm::FindingKind> Run::final_finding() const {
    return is_deadlocked() ? vm::FindingKind::Deadlock : finding_of(fault().cause);
}

vm::ThreadSet Run::locked_out() const {
    return fault() && !has_outcome() ? vm::ThreadSet() : vm::locked_out(view());
}

Loop Run::judge_loop(std::size_t start, prover::CycleTally tally) const {
    const vm::ThreadSet waiters = view().may_starve();
    if (machine_.program().strictness.counts_on_luck && tally.finding(waiters) &&
        state_at(start) == state_) {
        const vm::Schedule moves = schedule();
        add_luck(machine_, state_, std::span(moves).subspan(start), tally);
    }
    return {start, tally, tally.finding(waiters)};
}

std::optional<Loop> Run::find_loop(vm::FindingSet wanted) const {
    if (fault()) return std::nullopt;
    const std::uint64_t now = hash();
    std::optional<Loop> best;
    prover::CycleTally tally;
    for (std::size_t start = cursor_; start-- > 0 && cursor_ - start <= kLongestLoop;) {
        add_to(tally, steps_[start]);
        if (steps_[start].state_hash != now) continue;
        const Loop loop = judge_loop(start, tally);
        const bool is_wanted = loop.finding && wanted.contains(*loop.finding);
        if (is_wanted || !best || !best->finding) best = loop;
        if (is_wanted) break;
    }
    // Equal hashes are only a lead.
    return best && state_at(best->start) == state_ ? best : std::nullopt;
}

std::optional<Loop> Run::loop_from(std::size_t start) const {
    if (start >= cursor_ || fault() || state_at(start) != state_) return std::nullopt;
    prover::CycleTally tally;
    for (const Step& step : past().subspan(start)) add_to(tally, step);
    return judge_loop(start, tally);
}

}  // namespace interleave::game
