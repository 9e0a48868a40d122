#include "game/causes/last_chance.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "prover/state_store.hpp"
#include "vm/turns/lock_out.hpp"

namespace interleave::game {
namespace {

using vm::MoveKind;

/// In micro-ops and words of state. It is spent on the UI thread.
constexpr std::int64_t kSearchBudget = 3'000'000;

/// Depth first. What one search found to be hopeless, the next does not try again.
class WayOut {
public:
    explicit WayOut(const vm::Machine& machine) : machine_(machine) {}

    /// To the end of a run in which nothing fails.
    std::optional<vm::Schedule> from(const vm::State& start) {
        struct Fork {
            vm::State state;
            vm::Schedule untried;
        };
        std::vector<Fork> forks;
        vm::Schedule way;
        const auto enter = [&](vm::State state) {
            vm::Schedule moves = machine_.choices(state).moves;
            // Nobody can count on one.
            std::erase_if(moves, [](vm::Move move) { return move.kind == MoveKind::SpuriousWake; });
            std::ranges::reverse(moves);
            forks.push_back({std::move(state), std::move(moves)});
        };
        if (seen_.insert(start).is_new) enter(start);
        while (!forks.empty() && budget_ > 0) {
            if (forks.back().untried.empty()) {
                forks.pop_back();
                continue;
            }
            way.resize(forks.size() - 1);
            way.push_back(forks.back().untried.back());
            forks.back().untried.pop_back();
            vm::State next = forks.back().state;
            const vm::StepResult result = machine_.step(next, way.back());
            budget_ -= static_cast<std::int64_t>(result.work + next.size());
            if (result.fault || !locked_out(vm::View(machine_, next)).empty()) continue;
            if (machine_.is_finished(next)) return way;
            if (seen_.insert(next).is_new) enter(std::move(next));
        }
        return std::nullopt;
    }

private:
    const vm::Machine& machine_;
    prover::StateStore seen_;
    std::int64_t budget_ = kSearchBudget;
};

/// The step at which `other` makes the access that `own` makes; kNoStep if it never does.
std::size_t counterpart(const History& own, const Access& access, const History& other) {
    const auto is_alike = [&](const Access& each) {
        return each.thread == access.thread && each.op == access.op &&
               each.address == access.address && each.kind == access.kind;
    };
    std::ptrdiff_t earlier = std::count_if(own.accesses().data(), &access, is_alike);
    for (const Access& each : other.accesses()) {
        if (is_alike(each) && earlier-- == 0) return each.step;
    }
    return kNoStep;
}

/// The first two accesses, from `fork` on, that the two runs make in different orders.
std::optional<Decision> first_reversal(const std::shared_ptr<const History>& run,
                                       const std::shared_ptr<const History>& escape,
                                       std::size_t fork) {
    for (const Access& first : run->accesses()) {
        if (first.step < fork) continue;
        const std::size_t put_off_to = counterpart(*run, first, *escape);
        for (const Access& second : escape->accesses()) {
            if (second.step >= put_off_to) break;
            if (second.step >= fork && first.conflicts_with(second) &&
                counterpart(*escape, second, *run) > first.step)
                return Decision{
                    {Alteration::Kind::Reverse, kNoStep, second.step}, escape, &first, &second, {}};
        }
    }
    return std::nullopt;
}

std::optional<Decision> difference(const std::shared_ptr<const History>& run,
                                   const vm::Schedule& escape, std::size_t fork) {
    const vm::Move fatal = run->entries()[fork].move;
    if (fatal.kind == MoveKind::SpuriousWake || fatal.kind == MoveKind::TimeOut ||
        fatal.kind == MoveKind::Fire)
        return Decision{{Alteration::Kind::Omit, fork, 0}, run, nullptr, nullptr, {}};
    const vm::Move instead = escape[fork];
    if (fatal.runs_op() && instead.thread == fatal.thread && instead.kind == fatal.kind)
        return Decision{
            {Alteration::Kind::Choose, fork, instead.choice}, run, nullptr, nullptr, {}};
    const auto played = std::make_shared<History>(run->machine());
    for (const vm::Move move : escape) played->play(move);
    return first_reversal(run, played, fork);
}

}  // namespace

std::optional<Decision> find_last_chance(const Diagnosis& diagnosis) {
    const vm::Machine& machine = diagnosis.history->machine();
    const std::vector<History::Entry>& entries = diagnosis.history->entries();
    std::vector<vm::State> states{machine.initial_state()};
    if (std::cmp_greater(entries.size() * diagnosis.history->state().size(), kSearchBudget) ||
        std::ranges::any_of(machine.program().threads, [](const lang::Thread& thread) {
            return !thread.is_daemon && thread.start == 0 && !thread.code.can_finish();
        }))
        return std::nullopt;
    for (const History::Entry& entry : entries) {
        states.push_back(states.back());
        machine.step(states.back(), entry.move);
    }
    WayOut way_out(machine);
    for (std::size_t fork = entries.size(); fork-- > 0;) {
        const std::optional<vm::Schedule> way = way_out.from(states[fork]);
        if (!way) continue;
        vm::Schedule escape;
        for (const History::Entry& entry : std::span(entries).first(fork))
            escape.push_back(entry.move);
        escape.insert(escape.end(), way->begin(), way->end());
        std::optional<Decision> decision = difference(diagnosis.history, escape, fork);
        if (decision) decision->escape = std::move(escape);
        return decision;
    }
    return std::nullopt;
}

}  // namespace interleave::game
