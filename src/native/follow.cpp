#include "native/follow.hpp"

#include <chrono>
#include <deque>
#include <utility>

#include <thread>
#include "native/script/actor.hpp"
#include "native/script/same_memory.hpp"
#include "vm/turns/lock_out.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::native {
namespace {

using vm::MoveKind;

/// Only reached if real threads and the model disagree.
constexpr std::chrono::seconds kPatience{10};
constexpr unsigned kLooksBeforeNap = 100;
constexpr std::chrono::microseconds kNap{20};

/// Steps the model and the actors together. The model says only who is to move.
class Director {
public:
    explicit Director(const vm::Machine& machine)
        : machine_(machine),
          plan_(machine),
          world_(machine, {LockKind::AsWritten, true}),
          state_(machine.initial_state()),
          fault_(machine.initial_fault()) {
        for (const ThreadId thread : machine.threads()) {
            actors_.emplace_back(world_, plan_, thread, curtain_.get_token()).interpreter.launch =
                [this](ThreadId slot, std::span<const Word> arguments) {
                    actor(slot).interpreter.begin(arguments);
                };
        }
        Interpreter::set_up(world_, plan_);
        if (fault_ && machine.program().set_up && machine.program().set_up->owns(fault_.op))
            cause_ = fault_.cause;
        check_properties();
    }
    ~Director() {
        curtain_.request_stop();
        for (Actor& actor : actors_) actor.time_out.request_stop();
    }
    Director(const Director&) = delete;
    Director& operator=(const Director&) = delete;

    /// False if the real threads did not end up where the model did.
    bool take(vm::Move move) {
        vm::EventLog events;
        const lang::Op& op = vm::View(machine_, state_).op(move.thread);
        fault_ = machine_.step(state_, move, &events).fault;
        direct(move, op, events);
        if (!vm::View(machine_, state_).asleep(move.thread) &&
            !wait_for([&] { return !actor(move.thread).stepping(); }))
            return false;
        // An exit leaves the others wherever they are.
        has_exited_ = !actor(move.thread).stepping() && actor(move.thread).flow == Flow::Exited;
        if (!has_exited_ && !settle()) return false;
        if (actor(move.thread).flow == Flow::Failed)
            cause_ = actor(move.thread).interpreter.cause();
        if (cause_ == vm::Cause::None && !vm::View(machine_, state_).op(move.thread).glued)
            check_properties();
        return values() == machine_.outcome(state_) &&
               (fault_ || values_before_final_ ||
                has_same_memory(world_, vm::View(machine_, state_))) &&
               (fault_ || has_exited_ || places_match());
    }

    void conclude(Followed& followed) {
        followed.values = values();
        followed.finding = finding_of(cause_);
        std::optional<vm::FindingKind> expected = finding_of(fault_.cause);
        const vm::View view(machine_, state_);
        const bool is_over =
            machine_.choices(state_).moves.empty() && !machine_.is_finished(state_);
        const vm::ThreadSet stuck = is_over ? view.unfinished() : locked_out(view);
        if (followed.matches_model && !fault_ && !stuck.empty()) {
            expected = vm::FindingKind::Deadlock;
            if (all_really_block(stuck)) followed.finding = expected;
        }
        followed.matches_model = followed.matches_model && followed.finding == expected;
    }

private:
    Actor& actor(ThreadId thread) { return actors_[index_of(thread)]; }

    [[nodiscard]] vm::Outcome values() const {
        if (values_before_final_) return *values_before_final_;
        vm::Outcome outcome;
        world_.read_outcome(outcome);
        return outcome;
    }

    void direct(vm::Move move, const lang::Op& op, const vm::EventLog& events) {
        Actor& mover = actor(move.thread);
        switch (move.kind) {
            case MoveKind::Pick:
            case MoveKind::Run: {
                const lang::Op& next = vm::View(machine_, state_).op(move.thread);
                mover.interpreter.stop_before = next.glued && !fault_ ? &next : nullptr;
                Direction direction;
                if (move.kind == MoveKind::Pick) direction.pick = move.choice;
                if (op.code == lang::OpCode::ReserveThread && !fault_)
                    direction.thread = vm::View(machine_, state_).value(move.thread, op.result);
                if (move.kind == MoveKind::Run && move.choice != vm::kNoChoice)
                    direction.wake = actors_[move.choice].id();
                for (const vm::Event& event : events) {
                    if (event.kind == vm::Event::Kind::Allocated)
                        direction.blocks.push_back(vm::block_under(event.address));
                }
                return mover.begin_step(std::move(direction));
            }
            case MoveKind::Stay: return;
            case MoveKind::TimeOut:
                mover.time_out.request_stop();
                (void)wait_for([&] { return !mover.stepping(); });
                return;
            case MoveKind::SpuriousWake:
                return mover.interpreter.awaited()->as<sync::Condition>().notify_one(mover.id());
            case MoveKind::Flush:
                return mover.interpreter.buffer.flush(move.choice, world_.blocks());
            case MoveKind::Fire:
                mover.interpreter.identity = &actors_[move.choice].interpreter;
                return mover.interpreter.rewind();
        }
    }

    template <typename Test>
    static bool wait_for(const Test& test) {
        const sync::Limit limit(kPatience);
        for (unsigned looks = 0; !test(); ++looks) {
            if (limit.reached()) return false;
            // On a busy computer, each yield would give another process a whole time slice.
            looks < kLooksBeforeNap ? sync::os::relax() : std::this_thread::sleep_for(kNap);
        }
        return true;
    }

    /// Waits until each actor has finished its step, or is blocked if the model has it asleep.
    bool settle() {
        const vm::View view(machine_, state_);
        for (const ThreadId thread : machine_.threads()) {
            Actor& each = actor(thread);
            if (!wait_for([&] { return view.asleep(thread) ? each.blocked() : !each.stepping(); }))
                return false;
        }
        return true;
    }

    bool places_match() {
        const vm::View view(machine_, state_);
        for (const ThreadId thread : machine_.threads()) {
            const bool is_idle_handler =
                machine_.handlers().contains(thread) && view.finished(thread);
            if (!is_idle_handler && !view.asleep(thread) &&
                actor(thread).interpreter.pc() != view.pc(thread))
                return false;
        }
        return true;
    }

    void check_properties() {
        const ThreadId nobody = machine_.layout().final_thread();
        for (const lang::Routine& invariant : machine_.program().invariants) {
            if (cause_ == vm::Cause::None)
                cause_ = Interpreter(world_, plan_, nobody, invariant, Role::Alone).check_with({});
        }
        const std::optional<lang::Routine>& final_block = machine_.program().final_block;
        if (cause_ != vm::Cause::None || !final_block || !machine_.is_finished(state_)) return;
        Interpreter interpreter(world_, plan_, nobody, *final_block, Role::Alone);
        // `final` may write; the outcome is what came before it.
        values_before_final_ = values();
        interpreter.restart(sync::Clock::duration::zero());
        cause_ = interpreter.run_alone();
    }

    /// Lets each thread that stands at a held lock or a join try it. Those that the scheduler
    /// itself keeps back are not cued, since here the director is the scheduler.
    bool all_really_block(vm::ThreadSet threads) {
        const vm::View view(machine_, state_);
        for (const ThreadId thread : threads) {
            const vm::Obstacle::Kind obstacle = own_obstacle(view, thread).kind;
            if (obstacle == vm::Obstacle::Kind::None) continue;
            Actor& each = actor(thread);
            if (obstacle == vm::Obstacle::Kind::Object || obstacle == vm::Obstacle::Kind::Thread)
                each.begin_step({});
            if (!wait_for([&] { return each.blocked() || !each.stepping(); }) || !each.stepping())
                return false;
        }
        return true;
    }

    const vm::Machine& machine_;
    Plan plan_;
    World world_;
    vm::State state_;
    vm::Fault fault_;
    vm::Cause cause_ = vm::Cause::None;
    bool has_exited_ = false;
    std::optional<vm::Outcome> values_before_final_;
    std::stop_source curtain_;
    std::deque<Actor> actors_;
};

}  // namespace

Followed follow_schedule(const vm::Machine& machine, std::span<const vm::Move> schedule,
                         const std::stop_token& stop) {
    Followed followed;
    if (machine.memory().delays_stores()) {
        followed.notes.emplace_back(
            "Emulated: a CPU cannot be told when to flush, so the store buffers were kept in "
            "software.");
    }
    if (!machine.handlers().empty())
        followed.notes.emplace_back(
            "Emulated: each interrupt handler ran on an OS thread of its own.");
    Director director(machine);
    followed.matches_model = true;
    for (const vm::Move move : schedule) {
        followed.matches_model = !stop.stop_requested() && director.take(move);
        if (!followed.matches_model) break;
        ++followed.steps;
    }
    director.conclude(followed);
    return followed;
}

}  // namespace interleave::native
