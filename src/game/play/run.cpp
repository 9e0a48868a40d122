#include "game/play/run.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "prover/state_store.hpp"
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

void add_to(prover::CycleTally& tally, const Step& step) {
    tally.add_state(step.able, step.ready);
    tally.add_step(step.move, step.result.progress, step.result.rested);
}

}  // namespace

Run::Run(vm::Machine machine)
    : machine_(std::move(machine)),
      initial_fault_(machine_.initial_fault()),
      state_(machine_.initial_state()) {
    refresh();
}

void Run::refresh() {
    if (fault()) {
        choices_ = {};
    } else {
        machine_.list_choices(state_, choices_);
    }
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
    Step step{move,          &view().op(move.thread), {},           {}, {}, prover::hash_of(state_),
              choices_.able, choices_.ready,          starts_action};
    const vm::State before = state_;
    step.result = machine_.step(state_, move, &step.events);
    step.size_before = before.size();
    step.size_after = state_.size();
    for (vm::Address address = 0; address < std::max(before.size(), state_.size()); ++address) {
        const Word was = address < before.size() ? before[address] : 0;
        const Word is = address < state_.size() ? state_[address] : 0;
        if (was != is) step.changes.push_back({address, was, is});
    }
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

std::optional<Loop> Run::find_loop(vm::FindingSet wanted) const {
    if (fault()) return std::nullopt;
    const std::uint64_t now = prover::hash_of(state_);
    const vm::ThreadSet unfinished = view().may_starve();
    std::optional<Loop> best;
    prover::CycleTally tally;
    for (std::size_t start = cursor_; start-- > 0 && cursor_ - start <= kLongestLoop;) {
        add_to(tally, steps_[start]);
        if (steps_[start].state_hash != now) continue;
        const std::optional<vm::FindingKind> finding = tally.finding(unfinished);
        const bool is_wanted = finding && wanted.contains(*finding);
        if (is_wanted || !best || !best->finding) best = Loop{start, tally, finding};
        if (is_wanted) break;
    }
    // Equal hashes are only a lead.
    return best && state_at(best->start) == state_ ? best : std::nullopt;
}

std::optional<Loop> Run::loop_from(std::size_t start) const {
    if (start >= cursor_ || fault() || state_at(start) != state_) return std::nullopt;
    Loop loop{start, {}, {}};
    for (const Step& step : past().subspan(start)) add_to(loop.tally, step);
    loop.finding = loop.tally.finding(view().may_starve());
    return loop;
}

}  // namespace interleave::game
