#include "prover/stages/hunt.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include "prover/state_store.hpp"
#include "prover/traces/playback.hpp"

namespace interleave::prover {
namespace {

using vm::Move;
using vm::MoveKind;

/// One run, a stride at a time. It reports what it meets.
class Outing {
public:
    Outing(const vm::Machine& machine, const Folder& folder, bool races, FindingLog& log,
           std::uint32_t seed)
        : machine_(machine),
          folder_(folder),
          races_(races),
          log_(log),
          random_(seed + 1),
          state_(machine.initial_state()) {
        // Neighbouring seeds begin alike.
        random_.discard(4);
        work_ = 1 + folder_.start(state_, &schedule_).work + state_.size() / 256;
        arrive({});
    }

    [[nodiscard]] const vm::State& state() const { return state_; }
    [[nodiscard]] const vm::Schedule& schedule() const { return schedule_; }
    /// None once the run is over.
    [[nodiscard]] const std::vector<Move>& moves() const { return choices_.moves; }
    [[nodiscard]] vm::Agents ready() const { return choices_.ready; }
    [[nodiscard]] std::uint64_t work() const { return work_; }
    /// The standard's distributions differ between libraries; its engines do not.
    std::size_t below(std::size_t count) { return random_() % count; }

    Stride take(Move move) {
        const Stride stride = folder_.stride(state_, move, &schedule_);
        work_ += stride.work + machine_.thread_count() + state_.size() / 256;
        arrive(stride.fault);
        return stride;
    }

private:
    void arrive(const vm::Fault& fault) {
        choices_.moves.clear();
        if (!fault) machine_.list_choices(state_, choices_);
        vm::FindingSet found = findings_in(vm::View(machine_, state_), fault, choices_, races_);
        if (!fault && choices_.moves.empty() && machine_.is_finished(state_)) {
            vm::StepResult result;
            machine_.run_final(state_, result);
            work_ += result.work;
            if (const auto kind = finding_of(result.fault.cause)) found.add(*kind);
        }
        for (const vm::FindingKind kind : (found - log_.kinds()).kinds())
            log_.add({kind, schedule_, {}}, Route::Any);
        if (!fault) folder_.sift(state_, choices_.moves);
    }

    const vm::Machine& machine_;
    const Folder& folder_;
    bool races_;
    FindingLog& log_;
    std::minstd_rand random_;
    vm::State state_;
    vm::Schedule schedule_;
    vm::Choices choices_;
    std::uint64_t work_ = 0;
};

/// A thread keeps the processor until it cannot go on, or once in `patience` strides. With no
/// patience, threads go in step. Gives the number of strides.
std::size_t wander(Outing& outing, std::size_t patience, std::size_t strides, std::uint64_t work) {
    std::optional<ThreadId> running;
    std::vector<Move> own;
    std::size_t taken = 0;
    for (; taken < strides && !outing.moves().empty() && outing.work() < work; ++taken) {
        const std::vector<Move>& moves = outing.moves();
        if (patience == 0) {
            const auto next =
                std::ranges::find_if(moves, [&](Move move) { return move.thread > running; });
            running = (next != moves.end() ? *next : moves.front()).thread;
        } else if (std::ranges::count(moves, running, &Move::thread) == 0 ||
                   outing.below(patience) == 0) {
            running = moves[outing.below(moves.size())].thread;
        }
        own.clear();
        std::ranges::copy_if(moves, std::back_inserter(own),
                             [&](Move move) { return move.thread == running; });
        // Its first is a step, if it has one: stores do most harm by staying in their buffers.
        outing.take(outing.below(2) == 0 && own.front().kind == MoveKind::Run &&
                            own.front().choice == vm::kNoChoice
                        ? own.front()
                        : own[outing.below(own.size())]);
    }
    return taken;
}

/// The same in every round, so that the rounds come to repeat.
class Rota {
public:
    Rota(const vm::Machine& machine, Outing& outing, std::uint32_t number) : outing_(outing) {
        for (const ThreadId thread : machine.threads()) order_.push_back(thread);
        for (std::size_t i = 1; number >= 4 && i < order_.size(); ++i)
            std::swap(order_[i], order_[outing.below(i + 1)]);
        if (number % 4 != 1)
            victim_ =
                number == 0
                    ? order_.front()
                    : order_[order_.size() - 1 - (number == 2 ? 0 : outing.below(order_.size()))];
        for (const ThreadId thread : machine.threads()) {
            strides_.push_back(number % 2 == 0 ? kUntilProgress
                                               : 1 + (number == 1 ? 0 : outing.below(4)));
            if (number >= 4 && outing.below(4) == 0) resting_.add(thread);
        }
    }

    void go_round() {
        bool is_owed = true;
        for (const ThreadId thread : order_) {
            bool goes_on = thread != victim_;
            for (std::size_t i = 0; goes_on && i < strides_[index_of(thread)]; ++i) {
                const std::optional<Move> move = step_of(thread);
                goes_on = move && !outing_.take(*move).progress && move->kind != MoveKind::Stay;
                is_owed = is_owed && victim_ && (outing_.ready() & vm::agent_of({*victim_})) != 0;
            }
            const Move flush{thread, MoveKind::Flush, 0};
            while (std::ranges::count(outing_.moves(), flush) > 0) outing_.take(flush);
        }
        if (const std::optional<Move> move = is_owed && victim_ ? step_of(*victim_) : std::nullopt)
            outing_.take(*move);
    }

private:
    static constexpr std::size_t kUntilProgress = 24;

    [[nodiscard]] std::optional<Move> step_of(ThreadId thread) const {
        std::optional<Move> best;
        // Such as a `main` that is as good as gone.
        if ((outing_.ready() & vm::agent_of({thread})) == 0) return best;
        for (const Move move : outing_.moves()) {
            if (move.thread != thread || !move.is_thread_step()) continue;
            const bool wakes_victim =
                best && best->kind == MoveKind::Run && id_at<ThreadId>(best->choice) == victim_;
            if (!best || wakes_victim || (move.kind == MoveKind::Stay && resting_.contains(thread)))
                best = move;
        }
        return best;
    }

    Outing& outing_;
    std::vector<ThreadId> order_;
    std::optional<ThreadId> victim_;
    /// By thread: how long its turn is, unless it makes progress sooner.
    std::vector<std::size_t> strides_;
    vm::ThreadSet resting_;
};

/// The rounds from `start` on, if they make a cycle that is a finding.
std::optional<Finding> as_lasso(const vm::Machine& machine, const vm::Schedule& schedule,
                                std::size_t start) {
    const auto middle = schedule.begin() + static_cast<std::ptrdiff_t>(start);
    Finding finding{{}, {schedule.begin(), middle}, {middle, schedule.end()}};
    const std::optional<Playback> entry =
        play_back(machine, machine.initial_state(), finding.schedule, Stretch::Way);
    const std::optional<Playback> lap =
        entry ? play_back(machine, entry->state, finding.cycle) : std::nullopt;
    if (!lap || finding.cycle.empty() || lap->state != entry->state || !lap->cycle_finding)
        return std::nullopt;
    finding.kind = *lap->cycle_finding;
    return finding;
}

}  // namespace

void Hunt::for_failures(Sharing& sharing, std::uint64_t work, std::uint64_t work_per_run) {
    const Folder folder(machine_, {.keeps_fairness = false,
                                   .keeps_rests = false,
                                   .keeps_races = request_.races,
                                   .sharing = &sharing,
                                   .cautions = &log_.cautions});
    const bool can_end = std::ranges::all_of(
        machine_.program().threads,
        [](const lang::Thread& thread) { return thread.is_daemon || thread.code.can_finish(); });
    for (std::uint64_t spent = 0; spent < work && !is_over(); ++failure_runs_) {
        Outing outing(machine_, folder, request_.races, log_, failure_runs_);
        // A run that will end is worth finishing, for `final`. Others start short, for the reader.
        const std::size_t strides =
            (can_end ? 2000 : 8 * machine_.thread_count()) * (1 + failure_runs_ / 8);
        const std::array<std::size_t, 10> patience{longest_run_,
                                                   longest_run_,
                                                   longest_run_ / 2,
                                                   longest_run_ / 2,
                                                   longest_run_ / 4,
                                                   0,
                                                   4,
                                                   16,
                                                   1,
                                                   2};
        const std::size_t taken =
            wander(outing, patience[(failure_runs_ + (can_end ? 0 : 5)) % patience.size()], strides,
                   can_end ? work_per_run : work);
        longest_run_ =
            std::max<std::size_t>(8, failure_runs_ == 0 ? taken : std::max(longest_run_, taken));
        spent += outing.work();
    }
}

void Hunt::for_cycles(Sharing& sharing, std::uint64_t work, vm::FindingSet kinds) {
    constexpr int kMostRounds = 200;
    const Folder folder(
        machine_, {.keeps_races = request_.races, .sharing = &sharing, .cautions = &log_.cautions});
    for (std::uint64_t spent = 0; spent < work && !is_over() && !(kinds - log_.kinds()).empty();
         ++cycle_runs_) {
        Outing outing(machine_, folder, request_.races, log_, cycle_runs_);
        if (cycle_runs_ >= 4) wander(outing, 2, outing.below(6 * machine_.thread_count()), work);
        Rota rota(machine_, outing, cycle_runs_);
        // A clash of hashes costs only a lasso that fails its check.
        std::map<std::uint64_t, std::size_t> met;
        for (int round = 0; round < kMostRounds && !outing.moves().empty() && outing.work() < work;
             ++round) {
            const auto [earlier, is_new] =
                met.try_emplace(hash_of(outing.state()), outing.schedule().size());
            if (!is_new) {
                if (auto lasso = as_lasso(machine_, outing.schedule(), earlier->second))
                    log_.add(std::move(*lasso), Route::Any);
                spent += outing.schedule().size() * machine_.thread_count();
                break;
            }
            rota.go_round();
        }
        spent += outing.work();
    }
}

}  // namespace interleave::prover
