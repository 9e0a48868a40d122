#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>

#include "native/interpreter.hpp"
#include "native/stall_detector.hpp"
#include "native/trials.hpp"

namespace interleave::native {

/// Starts, ends and counts trials. It has no thread of its own: the last thread to finish a trial
/// scores it and starts the next, so that no core is taken from the race.
class Referee {
public:
    /// What a thread needs to run one trial.
    struct Start {
        std::uint64_t at_tick = 0;
        std::stop_token stop;
    };

    Referee(const vm::Machine& machine, const Plan& plan, const TrialRequest& request);

    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] StallDetector& stalls() { return stalls_; }

    /// Waits for all threads, and for the next trial. Empty when the run is over.
    [[nodiscard]] std::optional<Start> arrive(bool reached_end);
    /// Ends the trial with a finding, or with none if a limit was passed. `is_finished` if it ends
    /// because only idle daemons are left. The first report stands.
    void end_trial(std::optional<vm::FindingKind> finding, bool is_finished = false);
    /// A read of a line that nobody writes during a trial, so it is free to ask in a loop.
    [[nodiscard]] bool trial_ended() const { return ended_.load(std::memory_order_relaxed); }

    // For the thread that asked for the run.
    void end_run();
    [[nodiscard]] bool wait_until_over(Seconds timeout) { return over_.wait(timeout); }
    [[nodiscard]] Tally tally();

private:
    void score_trial();
    void start_trial();

    const Plan& plan_;
    const TrialRequest& request_;
    World world_;
    StallDetector stalls_;
    std::optional<Interpreter> final_block_;
    vm::Fault initial_fault_;
    std::size_t threads_;
    std::uint64_t lead_ticks_;

    /// Guards what follows it, up to the next cache line.
    alignas(kCacheLine) sync::Spinlock lock_;
    std::size_t arrived_ = 0;
    std::size_t reached_end_ = 0;
    bool only_daemons_left_ = false;
    bool in_trial_ = false;
    bool ending_run_ = false;
    std::optional<vm::FindingKind> finding_;
    std::stop_source stop_;
    Tally tally_;
    vm::Outcome outcome_;

    alignas(kCacheLine) std::atomic<std::uint64_t> generation_{0};
    std::optional<Start> start_;
    std::atomic<bool> ended_{false};
    sync::Event over_;
};

}  // namespace interleave::native
