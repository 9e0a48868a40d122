#include "prover/traces/idle_laps.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "prover/state_store.hpp"
#include "prover/traces/playback.hpp"
#include "vm/view.hpp"

namespace interleave::prover {
namespace {

/// Positions in a schedule. Laps are found by hashes; a clash costs only a removal that fails its
/// check.
using Lap = std::vector<std::size_t>;

std::vector<Lap> find_laps(const vm::Machine& machine, vm::State state, const vm::Schedule& moves) {
    /// A thread's steps since it last did anything that matters, less the laps among them.
    struct Trail {
        Lap steps;
        /// By the hash of its block before each of those steps.
        std::unordered_map<std::uint64_t, std::size_t> before;
    };
    std::vector<Trail> trails(machine.thread_count());
    std::vector<Lap> laps;
    vm::State before;
    for (std::size_t i = 0; i < moves.size(); ++i) {
        const vm::ThreadLayout& layout = machine.layout().thread(moves[i].thread);
        const auto hash_block = [&](const vm::State& whole) {
            return hash_of(std::span(whole).first(layout.end).subspan(layout.base));
        };
        before = state;
        const bool enters = enters_section(vm::View(machine, state).op(moves[i].thread).code);
        machine.step(state, moves[i]);
        Trail& trail = trails[index_of(moves[i].thread)];
        if (enters || !moves[i].is_thread_step() || state.size() != before.size() ||
            !std::equal(state.begin(), state.begin() + layout.base, before.begin()) ||
            !std::equal(state.begin() + layout.end, state.end(), before.begin() + layout.end)) {
            trail.steps.clear();
            trail.before.clear();
            continue;
        }
        trail.before[hash_block(before)] = trail.steps.size();
        trail.steps.push_back(i);
        const auto seen = trail.before.find(hash_block(state));
        if (seen == trail.before.end()) continue;
        const std::size_t first = seen->second;
        laps.emplace_back(trail.steps.begin() + static_cast<std::ptrdiff_t>(first),
                          trail.steps.end());
        trail.steps.resize(first);
        std::erase_if(trail.before, [&](const auto& entry) { return entry.second >= first; });
    }
    return laps;
}

/// Stretches that bring the whole state back, whatever they change on the way.
std::vector<Lap> find_round_trips(const vm::Machine& machine, vm::State state,
                                  const vm::Schedule& moves) {
    const auto hash = [&] { return hash_of(state); };
    std::unordered_map<std::uint64_t, std::size_t> reached{{hash(), 0}};
    std::vector<Lap> trips;
    for (std::size_t i = 0; i < moves.size(); ++i) {
        machine.step(state, moves[i]);
        const auto [earlier, is_new] = reached.try_emplace(hash(), i + 1);
        if (is_new) continue;
        Lap& trip = trips.emplace_back(i + 1 - earlier->second);
        std::iota(trip.begin(), trip.end(), earlier->second);
        reached = {{hash(), i + 1}};
    }
    return trips;
}

using FindLaps = std::vector<Lap> (*)(const vm::Machine&, vm::State, const vm::Schedule&);

/// How much of a stretch must stay as it was, besides where it ends.
enum class Keep : std::uint8_t { EndOnly, SomeStep, CycleFinding };

class Shortener {
public:
    Shortener(const vm::Machine& machine, const vm::State& start, const vm::Schedule& moves,
              Keep keep)
        : machine_(machine), start_(start), moves_(moves), keep_(keep), dropped_(moves.size()) {}

    vm::Schedule run(FindLaps find) {
        const std::vector<Lap> laps = find(machine_, start_, moves_);
        if (!laps.empty()) wanted_ = play(moves_);
        if (wanted_) try_dropping(laps);
        return without(dropped_);
    }

private:
    [[nodiscard]] std::optional<Playback> play(const vm::Schedule& moves) const {
        return play_back(machine_, start_, moves,
                         keep_ == Keep::CycleFinding ? Stretch::MaybeCycle : Stretch::Way);
    }
    [[nodiscard]] vm::Schedule without(const std::vector<bool>& dropped) const {
        vm::Schedule kept;
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (!dropped[i]) kept.push_back(moves_[i]);
        }
        return kept;
    }

    void try_dropping(std::span<const Lap> laps) {
        std::vector<bool> dropped = dropped_;
        for (const Lap& lap : laps) {
            for (const std::size_t step : lap) dropped[step] = true;
        }
        const vm::Schedule kept = without(dropped);
        const std::optional<Playback> ending = play(kept);
        if (ending && ending->state == wanted_->state && ending->cause == wanted_->cause &&
            (keep_ == Keep::EndOnly || !kept.empty()) &&
            (keep_ != Keep::CycleFinding || ending->cycle_finding == wanted_->cycle_finding)) {
            dropped_ = std::move(dropped);
        } else if (laps.size() > 1) {
            try_dropping(laps.subspan(laps.size() / 2));
            try_dropping(laps.first(laps.size() / 2));
        }
    }

    const vm::Machine& machine_;
    const vm::State& start_;
    const vm::Schedule& moves_;
    Keep keep_;
    std::vector<bool> dropped_;
    std::optional<Playback> wanted_;
};

/// Entries into a section are what a trace of overtaking is there to show.
enum class Entries : std::uint8_t { AreIdle, Count };

/// Moves `state` on to the end of the stretch.
void shorten(const vm::Machine& machine, vm::State& state, vm::Schedule& moves, Keep keep,
             Entries entries = Entries::AreIdle) {
    for (std::size_t before = SIZE_MAX; moves.size() < before;) {
        before = moves.size();
        moves = Shortener(machine, state, moves, keep).run(find_laps);
        if (entries == Entries::AreIdle)
            moves = Shortener(machine, state, moves, keep).run(find_round_trips);
    }
    for (const vm::Move move : moves) machine.step(state, move);
}

}  // namespace

void remove_idle_laps(const vm::Machine& machine, Finding& finding) {
    // Each step looks at the whole state.
    constexpr std::size_t kMostWork = 200'000'000;
    vm::State state = machine.initial_state();
    if (finding.schedule.size() > kMostWork / state.size()) return;
    shorten(machine, state, finding.schedule, Keep::EndOnly);
    shorten(machine, state, finding.cycle, Keep::CycleFinding);
}

void remove_idle_laps(const vm::Machine& machine, Overtaking& overtaking) {
    vm::State state = machine.initial_state();
    shorten(machine, state, overtaking.way, Keep::EndOnly);
    shorten(machine, state, overtaking.lap, Keep::SomeStep);
    shorten(machine, state, overtaking.lead, Keep::EndOnly, Entries::Count);
    shorten(machine, state, overtaking.cycle, Keep::SomeStep, Entries::Count);
}

}  // namespace interleave::prover
