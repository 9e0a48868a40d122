#include "prover/traces/simplify.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "prover/traces/playback.hpp"
#include "vm/turns/moves.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

/// In steps, each weighed by the size of the state.
constexpr std::int64_t kBudget = 150'000;
constexpr std::size_t kMovesPerStop = 8;
constexpr std::size_t kMostStops = 64;

/// Where each run of one thread's moves begins, and then the end.
std::vector<std::ptrdiff_t> turns_of(const vm::Schedule& moves) {
    std::vector<std::ptrdiff_t> starts;
    for (std::ptrdiff_t i = 0; i < std::ssize(moves); ++i) {
        if (i == 0 || moves[i].thread != moves[i - 1].thread) starts.push_back(i);
    }
    starts.push_back(std::ssize(moves));
    return starts;
}

class Simplifier {
public:
    Simplifier(const vm::Machine& machine, Finding& finding)
        : machine_(machine),
          kind_(finding.kind),
          best_(finding.schedule),
          moves_per_stop_(std::max(kMovesPerStop, best_.size() / kMostStops)),
          stops_{{machine.initial_state(), 0}} {}

    void run() {
        (void)offer(best_);
        for (bool is_better = true; is_better && budget_ > 0;) {
            is_better = false;
            for (const ThreadId thread : machine_.threads())
                is_better = cut_short(thread) || is_better;
            for (std::size_t turn = turns_of(best_).size() - 1; turn-- > 0 && budget_ > 0;)
                is_better = join_to_earlier(turn) || is_better;
        }
    }

private:
    /// A state on the way along the best schedule, from which one that begins alike is played.
    struct Stop {
        vm::State state;
        /// What it took of the budget to come here.
        std::int64_t cost;
    };

    bool cut_short(ThreadId thread) {
        bool is_better = false;
        for (auto count = std::ranges::count(best_, thread, &vm::Move::thread);
             count > 0 && budget_ > 0;) {
            vm::Schedule kept;
            auto left = std::ranges::count(best_, thread, &vm::Move::thread) - count;
            for (const vm::Move move : best_) {
                if (move.thread != thread || left-- > 0) kept.push_back(move);
            }
            if (offer(kept)) {
                is_better = true;
            } else {
                count /= 2;
            }
        }
        return is_better;
    }

    /// Moves the turn up to the same thread's last, or that one down to it.
    bool join_to_earlier(std::size_t turn) {
        const std::vector<std::ptrdiff_t> starts = turns_of(best_);
        if (turn + 1 >= starts.size()) return false;
        for (std::size_t earlier = turn; earlier-- > 0;) {
            if (best_[starts[earlier]].thread != best_[starts[turn]].thread) continue;
            vm::Schedule up = best_;
            std::rotate(up.begin() + starts[earlier + 1], up.begin() + starts[turn],
                        up.begin() + starts[turn + 1]);
            vm::Schedule down = best_;
            std::rotate(down.begin() + starts[earlier], down.begin() + starts[earlier + 1],
                        down.begin() + starts[turn]);
            return offer(up) || offer(down);
        }
        return false;
    }

    /// Plays those of the moves that are legal, and keeps them if they come to the finding more
    /// simply.
    bool offer(const vm::Schedule& moves) {
        const auto alike =
            static_cast<std::size_t>(std::ranges::mismatch(moves, best_).in1 - moves.begin());
        const std::size_t stop = std::min(alike / moves_per_stop_, stops_.size() - 1);
        auto [state, spent] = stops_[stop];
        vm::Schedule played(moves.begin(),
                            moves.begin() + static_cast<std::ptrdiff_t>(stop * moves_per_stop_));
        vm::Fault fault;
        const auto is_there = [&] {
            if (!fault) machine_.list_choices(state, choices_);
            return findings_in(vm::View(machine_, state), fault, choices_,
                               kind_ == vm::FindingKind::DataRace)
                .contains(kind_);
        };
        // A deadlock comes with a thread stopping, and a fault ends the run by itself.
        const auto has_arrived = [&](ThreadId mover) {
            if (kind_ == vm::FindingKind::DataRace) return machine_.find_race(state).has_value();
            const vm::View view(machine_, state);
            return kind_ == vm::FindingKind::Deadlock &&
                   (machine_.restricts_scheduling() || view.op(mover).winds_down ||
                    own_obstacle(view, mover)) &&
                   is_there();
        };
        for (const vm::Move move : std::span(moves).subspan(played.size())) {
            if (!vm::is_legal({machine_, state}, move)) continue;
            const vm::StepResult result = machine_.step(state, move);
            spent += static_cast<std::int64_t>(1 + result.work / 4 + machine_.thread_count() / 4 +
                                               state.size() / 1024);
            fault = result.fault;
            played.push_back(move);
            if (fault || has_arrived(move.thread)) break;
            if (played.size() <= alike && played.size() == stops_.size() * moves_per_stop_)
                stops_.emplace_back(state, spent);
        }
        budget_ -= spent + 1;
        const auto cost = [](const vm::Schedule& each) {
            return std::pair(turns_of(each).size(), each.size());
        };
        if (!is_there() || cost(played) >= cost(best_)) return false;
        best_ = std::move(played);
        stops_.resize(std::min(stops_.size(), 1 + alike / moves_per_stop_));
        return true;
    }

    const vm::Machine& machine_;
    vm::FindingKind kind_;
    vm::Schedule& best_;
    std::size_t moves_per_stop_;
    std::vector<Stop> stops_;
    vm::Choices choices_;
    std::int64_t budget_ = kBudget;
};

}  // namespace

void simplify(const vm::Machine& machine, Finding& finding) {
    if (std::ssize(finding.schedule) < kBudget) Simplifier(machine, finding).run();
}

}  // namespace interleave::prover
