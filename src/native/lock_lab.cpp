#include "native/lock_lab.hpp"

#include <algorithm>
#include <vector>

namespace interleave::native {

LockMeasurement measure_lock(const vm::Machine& machine, const Plan& plan, const LockInfo& lock,
                             Seconds budget, std::chrono::nanoseconds extra_hold,
                             const std::stop_token& stop) {
    TrialRequest request;
    request.budget = budget;
    request.stop = stop;
    request.locks = lock.kind;
    request.extra_hold = extra_hold;
    const Tally tally = run_trials(machine, plan, request);

    LockMeasurement measured{lock};
    std::uint64_t cut_short = tally.trials;
    // Such a program repeats by finishing a trial.
    if (plan.has_lifetimes) {
        cut_short = tally.unfinished;
        for (const auto& [kind, count] : tally.findings) cut_short += count;
    }
    measured.restarts = cut_short > 0 ? cut_short - 1 : 0;
    double sum = 0;
    double sum_of_squares = 0;
    double lockers = 0;
    for (const ThreadId thread : machine.threads()) {
        const ThreadTally& own = tally.threads[index_of(thread)];
        measured.cores_busy += own.cpu_time / tally.elapsed;
        const std::vector<lang::Op>& ops = machine.program().thread(thread).code.ops;
        if (std::none_of(ops.begin(), ops.end(),
                         [](const lang::Op& op) { return op.code == lang::OpCode::Lock; }))
            continue;
        // A slot may be spare.
        if (own.entries == 0 && !plan.declared.contains(thread)) continue;
        const auto entries = static_cast<double>(own.entries);
        sum += entries;
        sum_of_squares += entries * entries;
        ++lockers;
        measured.longest_wait = std::max(measured.longest_wait, own.longest_wait);
    }
    measured.acquisitions_per_second = sum / tally.elapsed.count();
    measured.fairness = sum > 0 ? sum * sum / (lockers * sum_of_squares) : 0;
    return measured;
}

}  // namespace interleave::native
