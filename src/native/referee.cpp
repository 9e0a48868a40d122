#include "native/referee.hpp"

#include <chrono>
#include <mutex>
#include <thread>

namespace interleave::native {
namespace {

/// Time for every thread to hear of a trial and warm its cache, before all start at once.
constexpr std::uint64_t kLeadNanoseconds = 900;
constexpr unsigned kSpinsBeforeYield = 200;

}  // namespace

Referee::Referee(const vm::Machine& machine, const Plan& plan, const TrialRequest& request)
    : plan_(plan),
      request_(request),
      world_(machine, {request.locks, false}),
      stalls_(machine.thread_count(), machine.daemons()),
      initial_fault_(machine.initial_fault()),
      threads_(machine.thread_count()),
      lead_ticks_(ticks_in(kLeadNanoseconds)) {
    if (const auto& code = machine.program().final_block) {
        final_block_.emplace(world_, plan, machine.layout().final_thread(), *code, Role::Alone);
    }
    // A failing `final` in a program of empty threads is found by running it.
    if (machine.has_outcome(machine.initial_state(), initial_fault_)) initial_fault_ = {};
}

std::optional<Referee::Start> Referee::arrive(bool reached_end) {
    std::unique_lock guard(lock_);
    const std::uint64_t generation = generation_.load(std::memory_order_relaxed);
    reached_end_ += reached_end ? 1 : 0;
    if (++arrived_ == threads_) {
        if (in_trial_) score_trial();
        start_trial();
        generation_.store(generation + 1, std::memory_order_release);
    }
    guard.unlock();
    static const unsigned cores = sync::os::usable_cores();
    const bool has_own_core = threads_ <= cores && !world_.machine().options().one_core;
    for (unsigned spins = 0; generation_.load(std::memory_order_acquire) == generation; ++spins) {
        if (has_own_core && spins < kSpinsBeforeYield) {
            sync::os::relax();
        } else {
            std::this_thread::yield();
        }
    }
    return start_;
}

void Referee::score_trial() {
    ++tally_.trials;
    if (initial_fault_) finding_ = finding_of(initial_fault_.cause);
    if (!finding_ && !initial_fault_ && (reached_end_ == threads_ || only_daemons_left_)) {
        world_.read_outcome(outcome_);
        if (tally_.outcomes.size() < kMaxOutcomes || tally_.outcomes.contains(outcome_)) {
            ++tally_.outcomes[outcome_];
        } else {
            ++tally_.other_outcomes;
        }
        if (final_block_) {
            final_block_->restart(sync::Clock::duration::zero());
            finding_ = finding_of(final_block_->run_alone());
        }
    } else if (!finding_) {
        ++tally_.unfinished;
    }
    if (finding_) ++tally_.findings[*finding_];
}

void Referee::start_trial() {
    arrived_ = reached_end_ = 0;
    in_trial_ = !ending_run_ && (!request_.trials || tally_.trials < *request_.trials);
    if (!in_trial_) {
        start_.reset();
        return over_.set();
    }
    world_.reset();
    Interpreter::set_up(world_, plan_);
    only_daemons_left_ = false;
    stalls_.reset();
    finding_.reset();
    if (trial_ended()) stop_ = {};
    ended_.store(static_cast<bool>(initial_fault_), std::memory_order_relaxed);
    if (initial_fault_) stop_.request_stop();
    start_ = Start{sync::os::ticks() + lead_ticks_, stop_.get_token()};
}

void Referee::end_trial(std::optional<vm::FindingKind> finding, bool is_finished) {
    std::unique_lock guard(lock_);
    if (trial_ended()) return;
    finding_ = finding;
    only_daemons_left_ = is_finished;
    ended_.store(true, std::memory_order_relaxed);
    std::stop_source source = stop_;
    guard.unlock();
    source.request_stop();
}

void Referee::end_run() {
    {
        const std::scoped_lock guard(lock_);
        ending_run_ = true;
    }
    // A trial that is about to finish by itself should count as what it was.
    if (!wait_until_over(std::chrono::milliseconds(20))) end_trial(std::nullopt);
}

Tally Referee::tally() {
    const std::scoped_lock guard(lock_);
    return tally_;
}

}  // namespace interleave::native
