#include "native/trial/referee.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <mutex>

namespace interleave::native {
namespace {

/// Time for every thread to hear of a trial and warm its cache, before all start at once.
constexpr std::uint64_t kStartLeadNanoseconds = 900;
/// A browser's threads cannot ask for other cores. If they gave way readily they would take turns
/// on one, and run most trials there with no race.
constexpr unsigned kSpinsBeforeYield = sync::os::kIsInBrowser ? 100'000 : 200;
/// Some tens of microseconds.
constexpr unsigned kLooksAtLine = 50'000;
/// Long outputs that all differ must not fill the memory.
constexpr std::size_t kMostOutcomeWords = 2'000'000;
/// Trials take these in turn. Siblings come twice, as most races are between them.
constexpr std::array kPairings{Pairing::Sibling, Pairing::Creator, Pairing::Sibling,
                               Pairing::Nobody};

}  // namespace

Referee::Referee(const vm::Machine& machine, const Plan& plan, const TrialRequest& request)
    : plan_(plan),
      request_(request),
      world_(machine, {request.locks, false}),
      stalls_(machine.thread_count(), plan.declared, machine.daemons()),
      initial_fault_(machine.initial_fault()),
      declared_(static_cast<std::size_t>(plan.declared.size())),
      lead_ticks_(ticks_in(kStartLeadNanoseconds)),
      summonses_(machine.thread_count()),
      meeting_(!machine.options().one_core),
      present_(declared_) {
    tally_.existing = plan.declared;
    if (const auto& code = machine.program().final_block) {
        final_block_.emplace(world_, plan, machine.layout().final_thread(), *code, Role::Alone);
    }
    // A failing `final` in a program of empty threads is found by running it.
    if (machine.has_outcome(machine.initial_state(), initial_fault_)) initial_fault_ = {};
}

std::uint64_t Referee::count_out(bool reached_end) {
    const std::scoped_lock guard(lock_);
    const std::uint64_t generation = generation_.load(std::memory_order_relaxed);
    any_cut_short_ = any_cut_short_ || !reached_end;
    if (--present_ == 0) {
        if (in_trial_) score_trial();
        start_trial();
        generation_.store(generation + 1, std::memory_order_release);
    }
    return generation;
}

void Referee::admit(ThreadId thread) {
    stalls_.created(thread);
    const std::scoped_lock guard(lock_);
    ++present_;
    tally_.existing.add(thread);
}

void Referee::leave(bool reached_end) {
    (void)count_out(reached_end);
}

std::optional<Referee::Start> Referee::arrive(bool reached_end) {
    const std::uint64_t generation = count_out(reached_end);
    static const unsigned cores = sync::os::usable_cores();
    const bool has_own_core =
        world_.machine().thread_count() <= cores && !world_.machine().options().one_core;
    for (unsigned spins = 0; generation_.load(std::memory_order_acquire) == generation; ++spins) {
        if (has_own_core && spins < kSpinsBeforeYield) {
            sync::os::relax();
        } else {
            sync::os::yield();
        }
    }
    return start_;
}

bool Referee::line_up() {
    static const std::size_t cores = sync::os::usable_cores();
    const std::size_t wanted = std::min(declared_, cores);
    if (lined_up_.fetch_add(1) + 1 >= wanted) return true;
    for (unsigned looks = 0; looks < kLooksAtLine && lined_up_.load() < wanted; ++looks) {
    }
    return false;
}

void Referee::count_outcome() {
    world_.read_outcome(outcome_);
    if (const auto known = tally_.outcomes.find(outcome_); known != tally_.outcomes.end()) {
        ++known->second;
    } else if (tally_.outcomes.size() < kMaxOutcomes && words_kept_ < kMostOutcomeWords) {
        tally_.outcomes.emplace(outcome_, 1);
        words_kept_ += outcome_.size();
    } else {
        ++tally_.other_outcomes;
    }
}

void Referee::score_trial() {
    ++tally_.trials;
    if (initial_fault_) finding_ = finding_of(initial_fault_.cause);
    if (!finding_ && !initial_fault_ && (!any_cut_short_ || ending_ == Ending::Finished)) {
        count_outcome();
        if (final_block_) {
            final_block_->restart(sync::Clock::duration::zero());
            finding_ = finding_of(final_block_->run_alone());
        }
    } else if (!finding_) {
        ++tally_.unfinished;
        if (ending_ == Ending::PastLimit) ++tally_.past_limit;
    }
    if (finding_) ++tally_.findings[*finding_];
}

void Referee::start_trial() {
    present_ = declared_;
    any_cut_short_ = false;
    lined_up_.store(0, std::memory_order_relaxed);
    in_trial_ = !ending_run_ && (!request_.trials || tally_.trials < *request_.trials);
    if (!in_trial_) {
        start_.reset();
        curtain_.request_stop();
        return over_.set();
    }
    world_.reset();
    Interpreter::set_up(world_, plan_);
    ending_ = Ending::Stopped;
    stalls_.reset();
    finding_.reset();
    if (trial_ended()) stop_ = {};
    ended_.store(static_cast<bool>(initial_fault_), std::memory_order_relaxed);
    if (initial_fault_) stop_.request_stop();
    start_ = Start{sync::os::ticks() + lead_ticks_, stop_.get_token(), tally_.trials + 1,
                   kPairings[tally_.trials % kPairings.size()]};
}

void Referee::end_trial(std::optional<vm::FindingKind> finding, Ending ending) {
    std::unique_lock guard(lock_);
    if (trial_ended()) return;
    finding_ = finding;
    ending_ = ending;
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
