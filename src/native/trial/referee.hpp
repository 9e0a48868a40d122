#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "native/interpret/interpreter.hpp"
#include "native/trial/meeting.hpp"
#include "native/trial/stall_detector.hpp"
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
        /// Differs from one trial to the next.
        std::uint64_t trial = 0;
        Pairing pairing = Pairing::Nobody;
    };

    enum class Ending : std::uint8_t {
        Stopped,
        PastLimit,
        /// By an exit, or because only idle daemons are left.
        Finished,
    };

    struct alignas(kCacheLine) Summons {
        std::vector<Word> arguments;
        sync::WeakSemaphore posted;
    };

    Referee(const vm::Machine& machine, const Plan& plan, const TrialRequest& request);

    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] StallDetector& stalls() { return stalls_; }

    [[nodiscard]] Meeting& meeting() { return meeting_; }

    /// For a declared thread: waits for all others, and for the next trial. Empty when the run is
    /// over.
    [[nodiscard]] std::optional<Start> arrive(bool reached_end);
    /// After that, where there is no clock to start by: waits briefly for as many to be ready as
    /// can run at once. True if there was no need to.
    [[nodiscard]] bool line_up();
    /// The trial now lasts until this created thread, too, has left it.
    void admit(ThreadId thread);
    void leave(bool reached_end);
    /// Posts arguments to the OS thread of a slot.
    [[nodiscard]] Summons& summons(ThreadId thread) { return summonses_[index_of(thread)]; }
    /// For a thread that has been admitted.
    [[nodiscard]] const Start& current() const { return *start_; }
    /// Requested once the last trial has been scored.
    [[nodiscard]] std::stop_token curtain() const { return curtain_.get_token(); }

    /// Ends the trial with a finding, or else in the given way. The first report stands.
    void end_trial(std::optional<vm::FindingKind> finding, Ending ending = Ending::Stopped);
    /// A read of a line that nobody writes during a trial, so it is free to ask in a loop.
    [[nodiscard]] bool trial_ended() const { return ended_.load(std::memory_order_relaxed); }

    // For the thread that asked for the run.
    void end_run();
    [[nodiscard]] bool wait_until_over(Seconds timeout) { return over_.wait(timeout); }
    [[nodiscard]] Tally tally();

private:
    /// Gives the number of the trial that it left.
    std::uint64_t count_out(bool reached_end);
    void count_outcome();
    void score_trial();
    void start_trial();

    const Plan& plan_;
    const TrialRequest& request_;
    World world_;
    StallDetector stalls_;
    std::optional<Interpreter> final_block_;
    vm::Fault initial_fault_;
    std::size_t declared_;
    std::uint64_t lead_ticks_;
    std::vector<Summons> summonses_;
    Meeting meeting_;

    /// Guards what follows it, up to the next cache line.
    alignas(kCacheLine) sync::Spinlock lock_;
    /// The threads that are still in the trial.
    std::size_t present_;
    bool any_cut_short_ = false;
    Ending ending_ = Ending::Stopped;
    bool in_trial_ = false;
    bool ending_run_ = false;
    std::optional<vm::FindingKind> finding_;
    std::stop_source stop_;
    Tally tally_;
    vm::Outcome outcome_;
    std::size_t words_kept_ = 0;
    std::stop_source curtain_;

    alignas(kCacheLine) std::atomic<std::uint64_t> generation_{0};
    std::optional<Start> start_;
    std::atomic<bool> ended_{false};
    sync::Event over_;

    alignas(kCacheLine) std::atomic<std::size_t> lined_up_{0};
};

}  // namespace interleave::native
