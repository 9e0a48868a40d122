#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "prover/cautions.hpp"
#include "prover/limits.hpp"
#include "vm/view.hpp"

namespace interleave::prover {

/// A way to a finding: play `schedule`, then, for livelock and starvation, `cycle` for ever.
struct Finding {
    vm::FindingKind kind{};
    vm::Schedule schedule;
    vm::Schedule cycle;
    /// The schedule has a spurious wake-up, and no schedule without one has such a finding.
    bool needs_spurious_wakeup = false;

    [[nodiscard]] bool has_spurious_wakeup() const {
        return std::ranges::count(schedule, vm::MoveKind::SpuriousWake, &vm::Move::kind) > 0;
    }
};

/// A value that some schedule drives as far from zero as an int goes.
struct Growth {
    std::string name;
    /// If it is a lock's count: the op that takes the lock once too often.
    std::optional<lang::Span> unbalanced;
};

/// What to make smaller, when a search gives up.
struct Bottleneck {
    /// The most that share one declaration, if they are more than two.
    vm::ThreadSet threads;
    /// The counted loop in which most is done to shared things, and how often it goes round.
    std::optional<lang::CountedLoop> loop;
    std::size_t rounds = 0;
};

/// Once a thread has had to wait on its way to a section, how often others can enter before it.
struct Overtaking {
    /// Empty if there is no bound.
    std::optional<std::size_t> bound = 0;
    /// Empty if no thread ever has to wait.
    std::optional<ThreadId> waiter;
    /// These follow one another: the way to the wait; the waiter's lap, unless it is blocked; on
    /// to the bound or to the cycle; and, with no bound, a cycle in which others keep entering.
    vm::Schedule way{};
    vm::Schedule lap{};
    vm::Schedule lead{};
    vm::Schedule cycle{};

    /// As a trace. Its kind means nothing.
    [[nodiscard]] Finding trace() const {
        Finding whole{{}, way, cycle};
        whole.schedule.insert(whole.schedule.end(), lap.begin(), lap.end());
        whole.schedule.insert(whole.schedule.end(), lead.begin(), lead.end());
        return whole;
    }
};

struct Report {
    Ending ending = Ending::Complete;
    /// Those stored by the largest of the searches.
    std::size_t states = 0;
    /// One for each kind found, in the order of FindingKind; but those with a spurious wake-up come
    /// last.
    std::vector<Finding> findings;
    Cautions cautions;
    /// Each with a schedule that gives it, if those were asked for.
    std::map<vm::Outcome, vm::Schedule> outcomes;
    /// For each `possible`, whether some state satisfied it.
    std::vector<bool> possible;
    std::optional<Growth> growth;
    Bottleneck bottleneck;
    /// If it was asked for, the program has sections, and it was decided.
    std::optional<Overtaking> overtaking;
    /// If some store had to wait for room: the size of that buffer, on which the verdict then
    /// rests.
    std::optional<std::uint32_t> buffer_limit;
    /// Some `rand()` was given only a few of its values, on which the verdict then rests.
    bool samples_chance = false;
    /// A loop too long to search, if that is why the search is incomplete.
    std::optional<lang::CountedLoop> long_loop;
    /// Set if some run passed a limit of the machine.
    vm::Fault machine_limit;

    /// Only then does "not found" mean "impossible".
    [[nodiscard]] bool complete() const { return ending == Ending::Complete; }
    void stop_short(Ending why = Ending::Interrupted) {
        ending = why;
        overtaking.reset();
    }
    void note_choices(const vm::Choices& choices) {
        samples_chance = samples_chance || choices.samples_chance;
        if (choices.full_buffer != 0)
            buffer_limit = std::min(buffer_limit.value_or(UINT32_MAX), choices.full_buffer);
    }
    [[nodiscard]] const Finding* find(vm::FindingKind kind) const {
        for (const Finding& finding : findings) {
            if (finding.kind == kind) return &finding;
        }
        return nullptr;
    }
    [[nodiscard]] vm::FindingSet kinds() const {
        vm::FindingSet all;
        for (const Finding& finding : findings) all.add(finding.kind);
        return all;
    }
};

struct Request {
    /// Look for livelock and starvation.
    bool liveness = true;
    bool races = false;
    /// Needs `liveness`.
    bool overtaking = false;
    bool outcome_schedules = false;
    /// Visit every state, one micro-op at a time, with no reduction.
    bool plain = false;
    /// With a loop that is too long to search, a value with no bound, or too many threads, it looks
    /// only at what comes early.
    bool gives_up_on_long_loops = true;
    /// It ends as soon as it has a finding of one of these kinds.
    vm::FindingSet stops_at;
    /// The two stages before the proof. Without them, it is put to the test even by small programs.
    bool glances_first = true;
    bool hunts = true;
    /// Called on the searching thread, with each of the report's findings as soon as it is found.
    std::function<void(const Finding&)> on_finding;
    Limits limits;
};

/// Tries every schedule.
[[nodiscard]] Report check(const vm::Machine& machine, const Request& request = {});

}  // namespace interleave::prover
