#include "game/causes/what_if.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "vm/facilities/memory.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::game {
namespace {

using vm::FindingKind;
using vm::MoveKind;

constexpr std::size_t kLongestTurn = 400;
constexpr std::size_t kLongestSequel = 3000;
/// The turns that a thread with no end gets: enough to finish what it was doing, and go round once.
constexpr std::size_t kTurnsIfEndless = 2;

/// When a thread that could go on gives way to the next.
enum class Manners : std::uint8_t { AfterItsWork, AtEachLap };

/// What is wrong is then no matter of the line that comes upon it.
bool is_same_anywhere(vm::Cause cause) {
    using enum vm::Cause;
    return cause == Overlap || cause == Destroyed || cause == Uninitialised || cause == Dangling;
}

class Replanner {
public:
    Replanner(const vm::Machine& machine, std::span<const History::Entry> guide,
              const Breakdown& failure, std::int64_t& budget)
        : machine_(machine),
          guide_(guide),
          failure_(failure),
          budget_(budget),
          state_(machine.initial_state()),
          is_taken_(guide.size()) {
        for (std::size_t step = 0; step < guide.size(); ++step)
            pending_[agent_for(guide[step].move)].push_back(step);
        machine_.list_choices(state_, choices_);
    }

    /// False if the changes cannot be made.
    bool follow(std::span<const Alteration> changes, Loyalty loyalty) {
        const auto are_made = [&] {
            return std::all_of(changes.begin(), changes.end(), [&](const Alteration& change) {
                return is_taken_[change.kind == Alteration::Kind::Reverse ? change.other
                                                                          : change.step];
            });
        };
        while (!fault_ && budget_ > 0 && !(loyalty == Loyalty::UntilChanged && are_made())) {
            std::size_t best = kNoStep;
            for (const auto& [agent, steps] : pending_) {
                if (!steps.empty() && steps.front() < best && can_take(steps.front(), changes))
                    best = steps.front();
            }
            if (best == kNoStep) break;
            const Alteration* change = change_at(best, changes);
            const bool is_awaited =
                std::any_of(changes.begin(), changes.end(), [&](const Alteration& each) {
                    return each.kind == Alteration::Kind::Reverse && each.other == best;
                });
            // Having taken another path, the thread never comes to the access that was meant.
            if (is_awaited && !is_as_recorded(best)) return false;
            if (change == nullptr || change->kind != Alteration::Kind::Omit)
                take(*move_for(best, change));
            is_taken_[best] = true;
            pending_[agent_for(guide_[best].move)].pop_front();
        }
        const bool made_progress_last =
            !progressed_.empty() && progressed_.back() + 1 == schedule_.size();
        progressed_.clear();
        if (made_progress_last) progressed_.push_back(schedule_.size() - 1);
        return are_made();
    }

    void run_on(bool victims_first, Manners manners) {
        std::vector<ThreadId> order;
        for (const bool is_victim : {victims_first, !victims_first}) {
            for (const ThreadId thread : machine_.threads()) {
                if (failure_.victims.contains(thread) == is_victim) order.push_back(thread);
            }
        }
        vm::ThreadSet endless;
        for (const ThreadId thread : order) {
            if (!machine_.program().thread(thread).code.can_finish()) endless.add(thread);
        }
        const std::size_t limit = schedule_.size() + kLongestSequel;
        for (std::size_t round = 0; !is_decided() && schedule_.size() < limit; ++round) {
            const vm::State before = state_;
            for (const ThreadId thread : order) give_turn(thread, manners);
            if (state_ == before && !time_out()) break;
            if (round + 1 >= kTurnsIfEndless && (view().unfinished() - endless).empty() &&
                (endless - machine_.daemons()).size() > 0)
                break;
        }
    }

    [[nodiscard]] bool has_escaped() const {
        if (budget_ <= 0) return false;
        if (is_cycle(failure_.kind)) return victim_got_through();
        if (fault_)
            return finding_of(fault_.cause) && (fault_.cause != failure_.fault.cause ||
                                                (!is_same_anywhere(fault_.cause) &&
                                                 fault_.op->span != failure_.fault.op->span));
        const bool is_finished = machine_.is_finished(state_);
        if (failure_.kind == FindingKind::Deadlock)
            return (is_finished || !choices_.moves.empty()) && locked_out(view()).empty();
        // `final` has not passed until it has run.
        const std::optional<lang::Routine>& final_block = machine_.program().final_block;
        return is_finished || !final_block || !final_block->owns(failure_.fault.op);
    }
    [[nodiscard]] const vm::Schedule& schedule() const { return schedule_; }

private:
    [[nodiscard]] vm::View view() const { return {machine_, state_}; }

    [[nodiscard]] static const Alteration* change_at(std::size_t step,
                                                     std::span<const Alteration> changes) {
        const auto found =
            std::find_if(changes.begin(), changes.end(),
                         [&](const Alteration& change) { return change.step == step; });
        return found != changes.end() ? &*found : nullptr;
    }

    [[nodiscard]] bool is_as_recorded(std::size_t step) const {
        const History::Entry& entry = guide_[step];
        if (entry.move.kind == MoveKind::Flush)
            return vm::memory::pending_store(view(), entry.move.thread,
                                             move_for(step, nullptr)->choice)
                       .address == entry.target;
        return &view().op(entry.move.thread) == entry.op &&
               view().target(entry.move.thread) == entry.target &&
               (!entry.has_written || !is_atomic_update(entry.op->code) || would_write(entry.move));
    }

    /// A compare-and-swap that comes sooner may find another value, and store nothing.
    [[nodiscard]] bool would_write(vm::Move move) const {
        vm::State state = state_;
        vm::EventLog events;
        machine_.step(state, move, &events);
        return std::ranges::contains(events, vm::Event::Kind::Write, &vm::Event::kind);
    }

    /// The legal move that is most like the one recorded.
    [[nodiscard]] std::optional<vm::Move> move_for(std::size_t step,
                                                   const Alteration* change) const {
        vm::Move wanted = guide_[step].move;
        const bool chooses = change != nullptr && change->kind == Alteration::Kind::Choose;
        if (chooses) wanted.choice = static_cast<std::uint8_t>(change->other);
        std::optional<vm::Move> like;
        for (const vm::Move move : choices_.moves) {
            if (move.thread != wanted.thread || move.kind != wanted.kind) continue;
            const bool is_it =
                move.kind == MoveKind::Flush
                    ? vm::memory::pending_store(view(), move.thread, move.choice).address ==
                          guide_[step].target
                    : move == wanted;
            if (is_it) return move;
            if (!like && !chooses) like = move;
        }
        return like;
    }

    [[nodiscard]] bool can_take(std::size_t step, std::span<const Alteration> changes) const {
        const bool is_held =
            std::any_of(changes.begin(), changes.end(), [&](const Alteration& change) {
                return change.kind == Alteration::Kind::Reverse && change.step == step &&
                       !is_taken_[change.other];
            });
        return !is_held && move_for(step, change_at(step, changes)).has_value();
    }

    bool take(vm::Move move) {
        const vm::StepResult result = machine_.step(state_, move);
        budget_ -= static_cast<std::int64_t>(result.work + state_.size() / 16 +
                                             2 * machine_.thread_count());
        fault_ = result.fault;
        if (result.progress || (move.kind == MoveKind::Run && view().finished(move.thread)))
            progressed_.push_back(schedule_.size());
        schedule_.push_back(move);
        machine_.list_choices(state_, choices_);
        return result.progress;
    }

    /// It runs until it is blocked, spins, or has gone round its loop. Its stores go straight out.
    void give_turn(ThreadId thread, Manners manners) {
        bool has_worked = false;
        std::optional<vm::State> at_last_lap;
        for (std::size_t steps = 0; steps < kLongestTurn && !is_decided(); ++steps) {
            std::optional<vm::Move> next;
            for (const vm::Move move : choices_.moves) {
                const bool is_better =
                    (move.runs_op() && !next) || (move.kind == MoveKind::Flush && move.choice == 0);
                if (move.thread == thread && is_better) next = move;
            }
            if (!next) return;
            const lang::Pc from = view().pc(thread);
            has_worked = take(*next) || has_worked;
            if (next->kind != MoveKind::Run || view().pc(thread) > from || view().asleep(thread))
                continue;
            if (has_worked || manners == Manners::AtEachLap ||
                std::exchange(at_last_lap, state_) == state_)
                return;
        }
    }

    bool time_out() {
        const auto found =
            std::find_if(choices_.moves.begin(), choices_.moves.end(),
                         [](vm::Move move) { return move.kind == MoveKind::TimeOut; });
        if (found == choices_.moves.end()) return false;
        take(*found);
        return true;
    }

    /// From starvation, it must be the first to get anywhere; kindness would let it in at last
    /// anyway.
    [[nodiscard]] bool victim_got_through() const {
        const auto is_victims = [&](std::size_t step) {
            return failure_.victims.contains(schedule_[step].thread);
        };
        if (failure_.kind == FindingKind::Starvation)
            return !progressed_.empty() && is_victims(progressed_.front());
        return std::any_of(progressed_.begin(), progressed_.end(), is_victims);
    }

    [[nodiscard]] bool is_decided() const {
        return fault_ || budget_ <= 0 || choices_.moves.empty() ||
               (is_cycle(failure_.kind) && victim_got_through());
    }

    const vm::Machine& machine_;
    std::span<const History::Entry> guide_;
    const Breakdown& failure_;
    std::int64_t& budget_;
    vm::State state_;
    vm::Choices choices_;
    vm::Fault fault_;
    vm::Schedule schedule_;
    /// The steps of the guide that each agent has still to take.
    std::map<Agent, std::deque<std::size_t>> pending_;
    std::vector<bool> is_taken_;
    /// Where in the schedule a thread made progress or ended, since the changes were made.
    std::vector<std::size_t> progressed_;
};

}  // namespace

std::optional<vm::Schedule> escape_by(const vm::Machine& machine,
                                      std::span<const History::Entry> guide,
                                      std::span<const Alteration> changes, const Breakdown& failure,
                                      Loyalty loyalty, std::int64_t& budget) {
    Replanner changed(machine, guide, failure, budget);
    // A cycle has no end to keep to: what counts is what happens next.
    if (!changed.follow(changes, is_cycle(failure.kind) ? Loyalty::UntilChanged : loyalty))
        return std::nullopt;
    // The victims go first, to give the same failure every chance. A deadlock may lie in wait
    // further on whatever was changed, so there any way on will do.
    for (const auto& [victims_first, manners] : {std::pair{true, Manners::AfterItsWork},
                                                 {false, Manners::AfterItsWork},
                                                 {true, Manners::AtEachLap}}) {
        Replanner sequel = changed;
        sequel.run_on(victims_first, manners);
        if (sequel.has_escaped()) return sequel.schedule();
        if (failure.kind != FindingKind::Deadlock && loyalty == Loyalty::ToTheEnd) break;
    }
    return std::nullopt;
}

}  // namespace interleave::game
