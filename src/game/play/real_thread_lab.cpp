#include "game/play/real_thread_lab.hpp"

#include <stop_token>
#include <utility>

namespace interleave::game {

RealThreadLab::RealThreadLab(vm::Machine machine, Waker wake)
    : machine_(std::move(machine)), plan_(machine_), wake_(std::move(wake)) {}

void RealThreadLab::cancel() {
    trials_job_.cancel();
    follow_job_.cancel();
    locks_job_.cancel();
}

void RealThreadLab::stop() {
    trials_job_.stop();
    follow_job_.cancel();
    locks_job_.stop();
}

void RealThreadLab::run_trials() {
    if (plan_.refusal || !sync::os::has_threads()) return;
    cancel();
    native::ModelVerdicts known = trials_ ? *trials_->verdicts : native::ModelVerdicts{};
    trials_.reset();
    trials_job_.start(
        wake_, [this, known = std::move(known)](const std::stop_token& stop, const auto& post) {
            // A long search waits until the threads have run.
            auto verdicts = std::make_shared<const native::ModelVerdicts>(
                native::prove_models_if_quick(machine_, stop, known));
            native::TrialRequest request;
            request.budget = kTrialBudget;
            request.awaits_first_trial = true;
            request.stop = stop;
            request.on_progress = [&](const native::Tally& tally) {
                post({tally, verdicts, native::compare(tally, *verdicts)});
            };
            const native::Tally tally = native::run_trials(machine_, plan_, request);
            request.on_progress(tally);
            native::ModelVerdicts more = *verdicts;
            native::prove_models(machine_, tally, native::comparison_limits(stop), more);
            verdicts = std::make_shared<const native::ModelVerdicts>(std::move(more));
            request.on_progress(tally);
        });
}

void RealThreadLab::follow(vm::Schedule schedule) {
    if (!sync::os::has_threads()) return;
    cancel();
    followed_.reset();
    follow_job_.start(wake_, [this, schedule = std::move(schedule)](const std::stop_token& stop,
                                                                    const auto& post) {
        post(native::follow_schedule(machine_, schedule, stop));
    });
}

void RealThreadLab::compare_locks(std::chrono::nanoseconds extra_hold) {
    if (plan_.refusal || !plan_.has_locks || !sync::os::has_threads()) return;
    cancel();
    locks_.clear();
    locks_job_.start(wake_, [this, extra_hold](const std::stop_token& stop, const auto& post) {
        std::vector<native::LockMeasurement> measured;
        for (const native::LockInfo& lock : native::kLocks) {
            measured.push_back(
                native::measure_lock(machine_, plan_, lock, kBudgetPerLock, extra_hold, stop));
            if (stop.stop_requested()) return;
            post(measured);
        }
    });
}

void RealThreadLab::update() {
    if (auto trials = trials_job_.take()) trials_ = std::move(trials);
    if (auto followed = follow_job_.take()) followed_ = std::move(followed);
    if (auto locks = locks_job_.take()) locks_ = std::move(*locks);
}

vm::Machine RealThreadLab::machine_for(const native::ComparisonRow& row) const {
    return machine_.with_memory(row.explained_by.value_or(machine_.options().memory));
}

}  // namespace interleave::game
