#include "native/runner.hpp"

#include <chrono>
#include <random>
#include <ratio>
#include <thread>
#include <utility>

namespace interleave::native {
namespace {

/// Threads that always start in exact step would always race the same way.
constexpr std::uint64_t kLargestStaggerNanoseconds = 256;
constexpr std::uint32_t kLapsPerProbe = 256;
constexpr auto kRelaxed = std::memory_order_relaxed;

}  // namespace

Runner::Runner(Referee& referee, const Plan& plan, const TrialRequest& request, ThreadId self)
    : referee_(referee),
      plan_(plan),
      request_(request),
      self_(self),
      times_locks_(request.locks != LockKind::AsWritten) {}

void Runner::run() {
    World& world = referee_.world();
    if (world.machine().options().one_core) sync::os::pin_to_core(0);
    Interpreter interpreter(world, plan_, self_, world.machine().program().thread(self_).code,
                            times_locks_ ? Role::Timing : Role::Racing);
    interpreter.extra_hold_ticks =
        ticks_in(static_cast<std::uint64_t>(request_.extra_hold.count()));
    std::minstd_rand random(static_cast<std::uint32_t>(sync::os::ticks()) * 2 + 1);
    interpreter_ = &interpreter;
    sync::observe_sleeps(this);
    bool reached_end = false;
    while (std::optional<Referee::Start> start = referee_.arrive(reached_end)) {
        interpreter.restart(std::move(start->stop));
        world.warm();
        // Stores leave the buffer in order, so one that misses the cache holds the program's own
        // back, as in any busy program. Without it they can be out before the next micro-op.
        const bool has_ballast = random() % 2 == 0;
        if (has_ballast) evict(&ballast_);
        // Mostly a few nanoseconds, now and then many: near misses are where the races are.
        const std::uint64_t stagger = random() % (kLargestStaggerNanoseconds >> random() % 5);
        spin_until(last_entry_tick_ = start->at_tick + ticks_in(stagger));
        if (has_ballast) ballast_.store(1, kRelaxed);
        reached_end = run_trial(interpreter);
        if (reached_end) {
            report(referee_.stalls().finished(self_, {interpreter.all_holds(), {}, false}));
        } else if (plan_.endless || times_locks_) {
            count_entry(0);
        }
    }
    sync::observe_sleeps(nullptr);
    interpreter_ = nullptr;
    cpu_nanoseconds_.store(sync::os::thread_cpu_time().count(), kRelaxed);
}

bool Runner::run_trial(Interpreter& interpreter) {
    laps_ = 0;
    reported_spinning_ = probing_ = false;
    bool took_a_lock = false;
    while (!interpreter.finished()) {
        const lang::Pc pc = interpreter.pc();
        const lang::Op& op = interpreter.op();
        const Flow flow = interpreter.step();
        if (flow == Flow::Failed) referee_.end_trial(finding_of(interpreter.cause()));
        if (flow == Flow::Failed || flow == Flow::Stopped) return false;
        if (times_locks_ ? op.code == lang::OpCode::Lock : op.progress && plan_.endless)
            count_entry(1);
        if (op.progress) interpreter.note_effect();
        took_a_lock = took_a_lock || op.code == lang::OpCode::Lock;
        if (times_locks_ && interpreter.finished() && std::exchange(took_a_lock, false))
            interpreter.rewind();
        // Every loop has a step that ends no further on than it began.
        if (interpreter.pc() > pc) continue;
        if (referee_.trial_ended()) return false;
        watch_for_circling(interpreter);
    }
    return true;
}

void Runner::watch_for_circling(Interpreter& interpreter) {
    const bool is_due = ++laps_ % kLapsPerProbe == 0;
    if (!is_due && !probing_) return;
    if (interpreter.take_effects()) {
        probing_ = false;
        if (std::exchange(reported_spinning_, false)) referee_.stalls().active(self_);
    } else if (is_due) {
        // It has been waiting for a while, perhaps for a thread that has no core.
        std::this_thread::yield();
        probing_ = true;
        probe_epoch_ = referee_.stalls().epoch();
        probe_pc_ = interpreter.pc();
        probe_frame_ = interpreter.frame();
    } else if (interpreter.pc() == probe_pc_ && interpreter.frame() == probe_frame_) {
        probing_ = false;
        reported_spinning_ = true;
        report(referee_.stalls().circled(self_, probe_epoch_));
    }
}

void Runner::count_entry(std::uint64_t entries) {
    const std::uint64_t now = sync::os::ticks();
    // Counters of different cores can be a little apart.
    const std::uint64_t wait = now > last_entry_tick_ ? now - last_entry_tick_ : 0;
    last_entry_tick_ = now;
    entries_.store(entries_.load(kRelaxed) + entries, kRelaxed);
    if (wait > longest_wait_ticks_.load(kRelaxed)) longest_wait_ticks_.store(wait, kRelaxed);
}

void Runner::report(StallDetector::Verdict verdict) {
    using Verdict = StallDetector::Verdict;
    if (verdict == Verdict::Deadlock) referee_.end_trial(vm::FindingKind::Deadlock);
    if (verdict == Verdict::Livelock) referee_.end_trial(vm::FindingKind::Livelock);
    if (verdict == Verdict::OnlyDaemonsLeft) referee_.end_trial(std::nullopt, true);
}

void Runner::falling_asleep(const sync::Sleep& sleep) {
    const lang::Op& op = interpreter_->op();
    const bool is_at_lock = uses_object(op.code) && has(op.code, lang::Trait::Blocks) &&
                            has(interpreter_->variable(op).type, lang::TypeTrait::NamesThread);
    report(referee_.stalls().asleep(
        self_, sleep,
        {interpreter_->all_holds(), is_at_lock ? interpreter_->locate(op.target) : std::nullopt,
         op.code == lang::OpCode::ReadLock}));
}

void Runner::woke() {
    referee_.stalls().active(self_);
}

ThreadTally Runner::tally() const {
    using Nanoseconds = std::chrono::duration<double, std::nano>;
    return {entries_.load(kRelaxed),
            Nanoseconds(static_cast<double>(longest_wait_ticks_.load(kRelaxed)) /
                        ticks_per_nanosecond()),
            Nanoseconds(cpu_nanoseconds_.load(kRelaxed))};
}

}  // namespace interleave::native
