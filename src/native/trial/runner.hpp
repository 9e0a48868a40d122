#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "native/trial/ballast.hpp"
#include "native/trial/referee.hpp"

namespace interleave::native {

/// One of the program's threads, or a slot for those that it creates; alive across all trials.
class alignas(kCacheLine) Runner final : sync::SleepObserver {
public:
    Runner(Referee& referee, const Plan& plan, const TrialRequest& request, ThreadId self);

    /// The body of the OS thread.
    void run();
    /// May be called from any thread.
    [[nodiscard]] ThreadTally tally() const;

private:
    /// How a thread learns that it is to set off.
    enum class Cue : std::uint8_t { StartLine, Meeting };

    void run_as_declared(Interpreter& interpreter);
    void run_as_created(Interpreter& interpreter);
    [[nodiscard]] bool await_summons();
    void launch(ThreadId thread, std::span<const Word> arguments);
    /// Waits for a tick, and a few random nanoseconds more.
    void set_off_at(std::uint64_t tick, Cue cue = Cue::Meeting);
    /// Whether it reached its end.
    bool live(Interpreter& interpreter);
    bool run_ops(Interpreter& interpreter);
    void watch_for_circling(Interpreter& interpreter);
    void count_entry(std::uint64_t entries);
    void report(StallDetector::Verdict verdict);
    void falling_asleep(const sync::Sleep& sleep) override;
    void woke() override;

    Referee& referee_;
    const Plan& plan_;
    const TrialRequest& request_;
    ThreadId self_;
    bool times_locks_;
    std::minstd_rand random_;
    /// While the thread runs.
    const Interpreter* interpreter_ = nullptr;

    // Recognising a loop that changes nothing.
    std::uint32_t laps_ = 0;
    bool reported_spinning_ = false;
    bool probing_ = false;
    lang::Pc probe_pc_ = 0;
    std::vector<Word> probe_frame_;
    CallStack probe_calls_;
    StallDetector::Epoch probe_epoch_ = 0;

    /// Written, and never read, to keep the store buffer busy.
    Ballast ballast_;

    alignas(kCacheLine) std::uint64_t last_entry_tick_ = 0;
    std::atomic<std::uint64_t> entries_{0};
    std::atomic<std::uint64_t> longest_wait_ticks_{0};
    std::atomic<std::int64_t> cpu_nanoseconds_{0};
};

}  // namespace interleave::native
