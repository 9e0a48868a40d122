#include "native/trials.hpp"

#include <algorithm>
#include <deque>
#include <thread>
#include <utility>

#include "native/trial/runner.hpp"

namespace interleave::native {
namespace {

constexpr Seconds kTick{0.025};
constexpr int kTicksPerReport = 4;

std::uint64_t total_entries(const Tally& tally) {
    std::uint64_t total = 0;
    for (const ThreadTally& thread : tally.threads) total += thread.entries;
    return total;
}

}  // namespace

Tally run_trials(const vm::Machine& machine, const Plan& plan, const TrialRequest& request) {
    const bool times_locks = request.locks != LockKind::AsWritten;
    std::optional<Seconds> budget = request.budget;
    if (!budget && (!request.trials || plan.endless)) budget = kDefaultBudget;
    const bool awaits_first_trial =
        budget && !plan.endless && (request.awaits_first_trial || !request.budget);

    Referee referee(machine, plan, request);
    std::deque<Runner> runners;
    for (const ThreadId thread : machine.threads())
        runners.emplace_back(referee, plan, request, thread);
    sync::Clock::time_point began = sync::Clock::now();
    const auto elapsed = [&] { return Seconds(sync::Clock::now() - began); };
    const auto snapshot = [&] {
        Tally tally = referee.tally();
        tally.elapsed = elapsed();
        for (std::size_t i = 0; (plan.endless || times_locks) && i < runners.size(); ++i)
            tally.threads.push_back(runners[i].tally());
        return tally;
    };

    // No runner starts until all exist: if the OS refuses a thread, the others would wait for it.
    sync::Event all_started;
    sync::Semaphore running;
    std::vector<std::jthread> threads;
    threads.reserve(runners.size());
    for (Runner& runner : runners) {
        threads.emplace_back([&](const std::stop_token& abandoned) {
            running.release();
            if (all_started.wait(abandoned)) runner.run();
        });
    }
    // In a browser, a thread can take a tenth of a second to begin.
    for (std::size_t i = 0; i < threads.size() && running.acquire(request.stop); ++i) {
    }
    began = sync::Clock::now();
    all_started.set();

    Tally last;
    Seconds last_change{};
    const auto time_left = [&] {
        if (!budget) return kLongestTrial - (elapsed() - last_change);
        const bool stretches = awaits_first_trial && last.trials == 0;
        return (stretches ? std::max(*budget, kLongestFirstTrial) : *budget) - elapsed();
    };
    for (int tick = 1; !referee.wait_until_over(std::min(kTick, time_left())); ++tick) {
        if (request.stop.stop_requested() || time_left() <= Seconds::zero()) break;
        if (tick % kTicksPerReport != 0) continue;
        Tally now = snapshot();
        if (now.trials != last.trials) last_change = now.elapsed;
        // Locks that spin in the library are out of the stall detector's sight.
        if (times_locks && total_entries(now) == total_entries(last))
            referee.end_trial(std::nullopt);
        if (request.on_progress) request.on_progress(now);
        last = std::move(now);
    }
    referee.end_run();
    for (std::jthread& thread : threads) thread.join();
    return snapshot();
}

}  // namespace interleave::native
