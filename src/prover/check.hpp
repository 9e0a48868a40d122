#pragma once

#include <map>
#include <optional>
#include <string>

#include "prover/limits.hpp"
#include "vm/view.hpp"

namespace interleave::prover {

/// A way to a finding: play `schedule`, then, for livelock and starvation, `cycle` for ever.
struct Finding {
    vm::FindingKind kind{};
    vm::Schedule schedule;
    vm::Schedule cycle;
};

/// A value that was still moving away from where it began when the search gave up.
struct Growth {
    std::string name;
    Word reached = 0;
};

/// What one thread did over all runs, in terms of its ops' `marks`.
struct Coverage {
    std::uint32_t ever = 0;
    /// Run in every case in which it finished.
    std::uint32_t always = UINT32_MAX;
    bool finishes = false;

    /// Call for states in which the thread has finished.
    void add_finish(const vm::View& view, ThreadId thread) {
        finishes = true;
        always &= static_cast<std::uint32_t>(view.field(thread, vm::Field::Flags)) >>
                  vm::flag::kMarksShift;
    }
    bool operator==(const Coverage&) const = default;
};

struct Report {
    Ending ending = Ending::Complete;
    std::size_t states = 0;
    /// One for each kind found, in the order of FindingKind.
    std::vector<Finding> findings;
    /// Each with a schedule that gives it, if those were asked for.
    std::map<vm::Outcome, vm::Schedule> outcomes;
    /// For each `possible`, whether some state satisfied it.
    std::vector<bool> possible;
    std::vector<Coverage> coverage;
    std::optional<Growth> growth;
    /// Set if some run passed a limit of the machine.
    vm::Fault machine_limit;

    /// Only then does "not found" mean "impossible".
    [[nodiscard]] bool complete() const { return ending == Ending::Complete; }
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
    bool outcome_schedules = false;
    /// Visit every state, one micro-op at a time, with no reduction.
    bool plain = false;
    Limits limits;
};

/// Tries every schedule.
[[nodiscard]] Report check(const vm::Machine& machine, const Request& request = {});

}  // namespace interleave::prover
