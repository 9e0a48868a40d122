#include "native/trial/runner.hpp"

#include <chrono>
#include <random>
#include <ratio>
#include <utility>
#include "vm/facilities/threads.hpp"

namespace interleave::native {
namespace {

/// Threads that always start in exact step would always race the same way.
constexpr std::uint64_t kLargestStaggerNanoseconds = 256;
/// The last to be ready waits up to this long for the others to hear of it.
constexpr std::uint64_t kLongestNewsNanoseconds = 160;
/// How long a slot stays awake for its next thread. A sleeping one takes far longer to start.
constexpr std::uint64_t kAlertNanoseconds = 200'000;
constexpr std::uint32_t kLapsPerProbe = 256;
constexpr auto kRelaxed = std::memory_order_relaxed;

}  // namespace

Runner::Runner(Referee& referee, const Plan& plan, const TrialRequest& request, ThreadId self)
    : referee_(referee),
      plan_(plan),
      request_(request),
      self_(self),
      times_locks_(request.locks != LockKind::AsWritten),
      random_(static_cast<std::uint32_t>(sync::os::ticks()) * 2 + 1) {}

void Runner::run() {
    World& world = referee_.world();
    if (world.machine().options().one_core) sync::os::pin_to_core(0);
    Interpreter interpreter(world, plan_, self_, world.machine().program().thread(self_).code,
                            times_locks_ ? Role::Timing : Role::Racing);
    interpreter.extra_hold_ticks =
        ticks_in(static_cast<std::uint64_t>(request_.extra_hold.count()));
    interpreter.launch = [this](ThreadId thread, std::span<const Word> arguments) {
        launch(thread, arguments);
    };
    interpreter.has_company = [this] { return referee_.stalls().has_company(self_); };
    interpreter_ = &interpreter;
    plan_.declared.contains(self_) ? run_as_declared(interpreter) : run_as_created(interpreter);
    interpreter_ = nullptr;
    cpu_nanoseconds_.store(sync::os::thread_cpu_time().count(), kRelaxed);
}

void Runner::run_as_declared(Interpreter& interpreter) {
    sync::observe_sleeps(this);
    bool reached_end = false;
    while (std::optional<Referee::Start> start = referee_.arrive(reached_end)) {
        interpreter.restart(std::move(start->stop));
        set_off_at(start->at_tick, Cue::StartLine);
        reached_end = live(interpreter);
    }
    sync::observe_sleeps(nullptr);
}

void Runner::run_as_created(Interpreter& interpreter) {
    for (std::uint64_t trial = 0; await_summons();) {
        const Referee::Start& start = referee_.current();
        if (std::exchange(trial, start.trial) != start.trial) interpreter.restart(start.stop);
        interpreter.begin(referee_.summons(self_).arguments);
        sync::observe_sleeps(this);
        set_off_at(start.pairing == Pairing::Nobody ? sync::os::ticks()
                                                    : referee_.meeting().attend());
        const bool reached_end = live(interpreter);
        sync::observe_sleeps(nullptr);
        referee_.leave(reached_end);
    }
}

bool Runner::await_summons() {
    sync::WeakSemaphore& posted = referee_.summons(self_).posted;
    const std::uint64_t bedtime = sync::os::ticks() + ticks_in(kAlertNanoseconds);
    for (; sync::os::ticks() < bedtime; sync::os::yield()) {
        if (posted.try_acquire()) return true;
    }
    return posted.acquire(referee_.curtain());
}

void Runner::launch(ThreadId thread, std::span<const Word> arguments) {
    referee_.admit(thread);
    Referee::Summons& summons = referee_.summons(thread);
    summons.arguments.assign(arguments.begin(), arguments.end());
    summons.posted.release();
    if (referee_.current().pairing == Pairing::Creator) set_off_at(referee_.meeting().attend());
}

void Runner::set_off_at(std::uint64_t tick, Cue cue) {
    referee_.world().warm();
    const bool has_ballast = random_() % 2 == 0;
    if (has_ballast) ballast_.prepare();
    // Mostly a few nanoseconds, now and then many: near misses are where the races are.
    const std::uint64_t stagger = random_() % (kLargestStaggerNanoseconds >> random_() % 5);
    if (sync::os::kIsInBrowser) {
        // No instant can be agreed on, so each goes on seeing that the others are ready.
        last_entry_tick_ = sync::os::ticks();
        const std::uint64_t own = counts_in(ticks_in(stagger));
        const std::uint64_t lead = counts_in(ticks_in(random_() % kLongestNewsNanoseconds));
        const bool is_last = cue == Cue::StartLine && referee_.line_up();
        count_down(is_last ? own + lead : own);
    } else {
        spin_until(last_entry_tick_ = tick + ticks_in(stagger));
    }
    if (has_ballast) ballast_.store();
}

bool Runner::live(Interpreter& interpreter) {
    if (!run_ops(interpreter)) {
        if (plan_.endless || times_locks_) count_entry(0);
        return false;
    }
    interpreter.conclude();
    report(referee_.stalls().finished(self_, {&interpreter.all_holds()}));
    return true;
}

bool Runner::run_ops(Interpreter& interpreter) {
    laps_ = 0;
    reported_spinning_ = probing_ = false;
    bool took_a_lock = false;
    bool winds_down = false;
    while (!interpreter.finished()) {
        if (plan_.exits && referee_.trial_ended()) return false;
        const lang::Pc pc = interpreter.pc();
        const lang::Op& op = interpreter.op();
        if (op.winds_down && !std::exchange(winds_down, true))
            report(referee_.stalls().main_winds_down(
                {.holds = &interpreter.all_holds(), .holds_permit = op.holds_permit}));
        const Flow flow = interpreter.step();
        if (flow > Flow::Again) {
            if (flow == Flow::Failed)
                referee_.end_trial(finding_of(interpreter.cause()), Referee::Ending::PastLimit);
            if (flow == Flow::Exited) referee_.end_trial(std::nullopt, Referee::Ending::Finished);
            return false;
        }
        if (times_locks_ ? op.code == lang::OpCode::Lock : op.progress && plan_.endless)
            count_entry(1);
        if (op.progress) interpreter.note_effect();
        took_a_lock = took_a_lock || op.code == lang::OpCode::Lock;
        if (times_locks_ && !plan_.has_lifetimes && interpreter.finished() &&
            std::exchange(took_a_lock, false))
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
        sync::os::yield();
        probing_ = true;
        probe_epoch_ = referee_.stalls().epoch();
        probe_pc_ = interpreter.pc();
        probe_frame_ = interpreter.frame();
        probe_calls_ = interpreter.calls();
    } else if (interpreter.pc() == probe_pc_ && interpreter.frame() == probe_frame_ &&
               interpreter.calls() == probe_calls_) {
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
    if (verdict == Verdict::ObjectGone) referee_.end_trial(vm::FindingKind::Error);
    if (verdict == Verdict::OnlyDaemonsLeft)
        referee_.end_trial(std::nullopt, Referee::Ending::Finished);
}

void Runner::falling_asleep(const sync::Sleep& sleep) {
    const lang::Op& op = interpreter_->op();
    const bool is_at_lock = uses_object(op.code) && has(op.code, lang::Trait::Blocks) &&
                            has(interpreter_->variable(op).type, lang::TypeTrait::NamesThread);
    const lang::Program& program = interpreter_->program();
    const std::optional<ThreadId> joined =
        op.code == lang::OpCode::Join ? vm::threads::slot_of(program, interpreter_->argument(op.a))
                                      : std::nullopt;
    report(referee_.stalls().asleep(
        self_, sleep,
        {&interpreter_->all_holds(), interpreter_->awaited(), is_at_lock,
         op.code == lang::OpCode::ReadLock, joined ? vm::ThreadSet::of(*joined) : vm::ThreadSet(),
         op.holds_permit, program.thread(self_).code.ops[op.next].holds_permit}));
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
