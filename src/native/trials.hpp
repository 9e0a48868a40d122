#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <vector>

#include "native/memory/world.hpp"
#include "native/plan.hpp"

namespace interleave::native {

using Seconds = std::chrono::duration<double>;

struct ThreadTally {
    /// Times it made progress; when timing locks, times it got one.
    std::uint64_t entries = 0;
    /// The longest it went without.
    Seconds longest_wait{};
    Seconds cpu_time{};
};

struct Tally {
    std::uint64_t trials = 0;
    Seconds elapsed{};
    /// A trial whose `final` fails counts both here and under findings.
    std::map<vm::Outcome, std::uint64_t> outcomes;
    std::map<vm::FindingKind, std::uint64_t> findings;
    /// Finished with an outcome beyond those kept.
    std::uint64_t other_outcomes = 0;
    /// Still running when time was up, or past a limit of the machine.
    std::uint64_t unfinished = 0;
    /// Those of them that passed a limit.
    std::uint64_t past_limit = 0;
    /// Those that existed in some trial. The machine's other threads are spare room.
    vm::ThreadSet existing;
    /// Filled for endless levels, and when timing locks.
    std::vector<ThreadTally> threads;
};

constexpr std::size_t kMaxOutcomes = 10'000;
constexpr Seconds kDefaultBudget{2};
/// With no time given, one trial that takes this long ends the run.
constexpr Seconds kLongestTrial{5};
/// How far a budget stretches so that one trial can finish.
constexpr Seconds kLongestFirstTrial{8};

struct TrialRequest {
    /// It stops at whichever comes first. With neither, or for an endless level with no time
    /// given, it runs for kDefaultBudget.
    std::optional<std::uint64_t> trials;
    std::optional<Seconds> budget;
    /// Whether `budget` may stretch for the first trial. The default budget always does.
    bool awaits_first_trial = false;
    std::stop_token stop;
    /// Called about ten times a second, on the calling thread.
    std::function<void(const Tally&)> on_progress;

    /// Anything but AsWritten times the locks: threads repeat their code, and nothing is checked.
    LockKind locks = LockKind::AsWritten;
    std::chrono::nanoseconds extra_hold{};
};

/// Runs the program on OS threads, again and again. `plan.refusal` must be empty.
[[nodiscard]] Tally run_trials(const vm::Machine& machine, const Plan& plan,
                               const TrialRequest& request);

}  // namespace interleave::native
