#include "game/causes/suspects.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "vm/library/chance.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::game {
namespace {

using Kind = Access::Kind;
using lang::OpCode;
using vm::MoveKind;

constexpr std::size_t kStepsAhead = 60;
/// Of a long run, only so many accesses before the end are paired up.
constexpr std::size_t kAccessesLookedAt = 600;
/// An object's last use by a thread is often its release, with the acquiring just before.
constexpr std::size_t kUsesPerObject = 3;

/// An atomic instruction is used as an object is.
bool is_plain(const Access& access) {
    return access.op->code == OpCode::Load || access.op->code == OpCode::Store;
}

/// For each thread, how many of the run's steps the failure can depend on.
std::vector<std::size_t> horizons_of(const Diagnosis& diagnosis) {
    const History& history = *diagnosis.history;
    const std::size_t length = history.entries().size();
    std::vector<std::size_t> horizons(history.machine().thread_count());
    for (const ThreadId victim : diagnosis.failure.victims) horizons[index_of(victim)] = length;
    // What a later access that matters was the next to meet.
    std::set<std::pair<bool, vm::Address>> wanted;
    for (auto access = history.accesses().rbegin(); access != history.accesses().rend(); ++access) {
        std::size_t& horizon = horizons[index_of(access->thread)];
        const std::pair place{access->is_memory(), access->address};
        if (access->kind != Kind::Read && wanted.contains(place))
            horizon = std::max(horizon, access->step + 1);
        const bool is_failing_check = access->is_check && access->step + 1 == length;
        if (access->step < horizon || is_failing_check) wanted.insert(place);
    }
    return horizons;
}

/// Whether the thread went on to some other access while this store was still in its buffer.
bool was_overtaken(const History& history, const Access& flush, std::size_t by_step) {
    return std::any_of(
        history.accesses().begin(), history.accesses().end(), [&](const Access& other) {
            return other.thread == flush.thread && other.is_memory() &&
                   other.issued > flush.issued && other.step < std::min(flush.step, by_step);
        });
}

/// Whether the reader's next look at the cell was an atomic one that found the old value back.
bool came_back(const History& history, const Access& read, const Access& change) {
    const auto next =
        std::find_if(history.accesses().begin(), history.accesses().end(), [&](const Access& each) {
            return each.step > read.step && each.thread == read.thread && each.is_memory() &&
                   each.address == read.address;
        });
    return next != history.accesses().end() && next->kind == Kind::Read &&
           next->op->code != OpCode::Load && next->op != read.op && next->step > change.step &&
           next->value == read.value;
}

/// The step from which on no victim of a cycle made progress. An earlier order is no cause of it.
std::size_t start_of_waiting(const Diagnosis& diagnosis) {
    if (!is_cycle(diagnosis.failure.kind)) return 0;
    const std::vector<History::Entry>& entries = diagnosis.history->entries();
    const auto last =
        std::find_if(entries.rbegin(), entries.rend(), [&](const History::Entry& entry) {
            return entry.made_progress && diagnosis.failure.victims.contains(entry.move.thread);
        });
    return static_cast<std::size_t>(entries.rend() - last);
}

class Pairing {
public:
    explicit Pairing(const Diagnosis& diagnosis)
        : diagnosis_(diagnosis),
          length_(diagnosis.history->entries().size()),
          horizons_(horizons_of(diagnosis)) {}

    std::vector<Suspect> run() {
        add_moves();
        add_pairs(diagnosis_.history, 0);
        const vm::Fault& fault = diagnosis_.failure.fault;
        const vm::Machine& machine = diagnosis_.history->machine();
        if (length_ > 0 && !machine.is_finished(diagnosis_.history->state())) {
            // A failing step ends the run, so what was still to come is taken from just before it.
            History before(machine);
            for (std::size_t step = 0; step + (fault ? 1 : 0) < length_; ++step)
                before.play(diagnosis_.history->entries()[step].move);
            for (const ThreadId thread : machine.threads()) add_future(before, thread);
            if (!fault) add_missed_turns();
        }
        const std::size_t waiting = start_of_waiting(diagnosis_);
        std::erase_if(
            found_, [&](const Suspect& suspect) { return suspect.decision.change.step < waiting; });
        std::stable_sort(found_.begin(), found_.end(),
                         [&](const Suspect& a, const Suspect& b) { return rank(a) < rank(b); });
        return std::move(found_);
    }

private:
    /// What the failure read from comes first, and for a cycle what keeps it going. Within a kind:
    /// the victim's own dealings, then the latest.
    [[nodiscard]] std::tuple<bool, bool, Interest, bool, std::size_t> rank(
        const Suspect& suspect) const {
        const Decision& decision = suspect.decision;
        const vm::ThreadSet victims = diagnosis_.failure.victims;
        const bool is_ordering = decision.first != nullptr;
        const bool is_remote = is_ordering && !is_cycle(diagnosis_.failure.kind) &&
                               decision.history == diagnosis_.history &&
                               !matters(*decision.first) && !matters(*decision.second);
        const bool is_bystanders = is_ordering && !victims.contains(decision.first->thread) &&
                                   !victims.contains(decision.second->thread);
        return {is_remote, decision.change.step < diagnosis_.failure.loop_start, suspect.interest,
                is_bystanders, SIZE_MAX - decision.change.step};
    }

    /// For each thread that is stuck, what it would have done when it last had the chance.
    void add_missed_turns() {
        const vm::Machine& machine = diagnosis_.history->machine();
        const std::vector<History::Entry>& entries = diagnosis_.history->entries();
        std::map<ThreadId, std::size_t> last_chance;
        vm::State state = machine.initial_state();
        for (std::size_t step = 0; step <= length_; ++step) {
            for (const vm::Move move : machine.choices(state).moves) {
                if (move.kind == MoveKind::Run) last_chance[move.thread] = step;
            }
            if (step == length_) break;
            last_chance.erase(entries[step].move.thread);
            machine.step(state, entries[step].move);
        }
        for (const auto& [thread, chance] : last_chance) {
            if (chance == length_ || !diagnosis_.failure.victims.contains(thread)) continue;
            History before(machine);
            for (const History::Entry& entry : std::span(entries).first(chance))
                before.play(entry.move);
            add_future(before, thread);
        }
    }

    void add_moves() {
        const std::vector<History::Entry>& entries = diagnosis_.history->entries();
        for (std::size_t step = length_ - std::min(length_, kAccessesLookedAt); step < length_;
             ++step) {
            const vm::Move move = entries[step].move;
            if (move.kind == MoveKind::SpuriousWake || move.kind == MoveKind::TimeOut ||
                move.kind == MoveKind::Fire)
                found_.push_back({Interest::Surprise,
                                  {{Alteration::Kind::Omit, step, 0},
                                   diagnosis_.history,
                                   nullptr,
                                   nullptr,
                                   {}}});
            for (std::size_t option = 0; move.kind == MoveKind::Pick &&
                                         option < vm::chance::option_count(entries[step].range);
                 ++option) {
                if (option != move.choice)
                    found_.push_back({Interest::Lateness,
                                      {{Alteration::Kind::Choose, step, option},
                                       diagnosis_.history,
                                       nullptr,
                                       nullptr,
                                       {}}});
            }
            if (move.kind != MoveKind::Run || move.choice == vm::kNoChoice) continue;
            for (const ThreadId other :
                 diagnosis_.failure.victims - vm::ThreadSet::of(static_cast<ThreadId>(move.choice)))
                found_.push_back({Interest::Choice,
                                  {{Alteration::Kind::Choose, step, index_of(other)},
                                   diagnosis_.history,
                                   nullptr,
                                   nullptr,
                                   {}}});
        }
    }

    /// What the thread and its buffer would have done next, left to themselves.
    void add_future(History history, ThreadId thread) {
        const vm::Machine& machine = history.machine();
        const bool has_failed =
            diagnosis_.failure.fault && diagnosis_.history->entries().back().move.thread == thread;
        const std::size_t start = history.entries().size();
        for (bool goes_on = true; goes_on && history.entries().size() < start + kStepsAhead;) {
            std::optional<vm::Move> next;
            for (const vm::Move move : machine.choices(history.state()).moves) {
                const bool is_better = (move.runs_op() && !next && !has_failed) ||
                                       (move.kind == MoveKind::Flush && move.choice == 0);
                if (move.thread == thread && is_better) next = move;
            }
            if (!next && !has_failed &&
                own_obstacle(history.view(), thread).kind == vm::Obstacle::Kind::Object)
                history.add_attempt(thread);
            goes_on = next && !history.play(*next).fault;
        }
        add_pairs(std::make_shared<const History>(std::move(history)), start);
    }

    /// Each access from step `start` on, with the nearest earlier ones that it conflicts with.
    void add_pairs(const std::shared_ptr<const History>& history, std::size_t start) {
        const std::span<const Access> all = history->accesses();
        const std::span<const Access> accesses = all.last(std::min(all.size(), kAccessesLookedAt));
        for (std::size_t later = 0; later < accesses.size(); ++later) {
            const Access& second = accesses[later];
            if (second.step < start) continue;
            std::map<std::pair<ThreadId, Kind>, std::size_t> taken;
            const auto consider = [&](const Access& first, std::size_t step) {
                if (!first.conflicts_with(second) ||
                    ++taken[{first.thread, first.kind}] > (is_plain(first) ? 1 : kUsesPerObject))
                    return;
                if (first.is_memory() && first.value == second.value && first.kind == Kind::Read)
                    return;
                const bool is_future = history != diagnosis_.history;
                found_.push_back({interest_of(*history, first, second, is_future),
                                  {{Alteration::Kind::Reverse, step, second.step},
                                   history,
                                   &first,
                                   &second,
                                   {}}});
            };
            // The run's steps from `start` on have no place in a history that looks ahead.
            const std::vector<Access>& real = diagnosis_.history->accesses();
            for (auto own = real.rbegin();
                 history != diagnosis_.history && own != real.rend() && own->step >= start; ++own)
                consider(*own, kNoStep);
            for (std::size_t earlier = later; earlier-- > 0;) {
                const Access& first = accesses[earlier];
                if (history == diagnosis_.history ? first.step < second.step : first.step < start)
                    consider(first, first.step);
            }
        }
    }

    [[nodiscard]] bool matters(const Access& access) const {
        return access.step < horizons_[index_of(access.thread)] ||
               (access.is_check && access.step + 1 == length_);
    }

    [[nodiscard]] Interest interest_of(const History& history, const Access& first,
                                       const Access& second, bool is_future) const {
        if (second.is_flush() && second.issued < first.issued &&
            was_overtaken(history, second, length_))
            return Interest::Buffered;
        if (first.kind == Kind::End && !is_future) return Interest::MissedChance;
        if (first.kind == Kind::Section || first.kind == Kind::End || second.kind == Kind::End)
            return Interest::Lateness;
        if (!first.is_memory()) {
            const bool was_lost = first.in_vain && !has(first.op->code, lang::Trait::Tries) &&
                                  may_wait(second.op->code);
            if (was_lost ||
                (second.op->code == OpCode::Relock && !is_future && diagnosis_.failure.fault))
                return Interest::MissedChance;
            return is_future && diagnosis_.failure.fault && first.step + 1 < length_
                       ? Interest::Lateness
                       : Interest::Object;
        }
        if (is_future && !second.is_flush())
            return first.is_check ? Interest::Observation : Interest::Lateness;
        if (first.is_check) return Interest::Observation;
        if (first.kind != Kind::Read) {
            // In a cycle, what one thread tells another is what keeps it going.
            return (second.kind == Kind::Read) == is_cycle(diagnosis_.failure.kind)
                       ? Interest::Overwrite
                       : Interest::Observation;
        }
        // It had stored its result by then: the other's value was the stale one.
        if (consequence_of(history, first).stored_back < second.step) return Interest::Overwrite;
        return came_back(history, first, second) ? Interest::MissedChance : Interest::StaleValue;
    }

    const Diagnosis& diagnosis_;
    std::size_t length_;
    std::vector<std::size_t> horizons_;
    std::vector<Suspect> found_;
};

}  // namespace

std::vector<Suspect> find_suspects(const Diagnosis& diagnosis) {
    return Pairing(diagnosis).run();
}

}  // namespace interleave::game
