// The language's synchronisation objects, as calls into src/sync.

#include "native/interpreter.hpp"

namespace interleave::native {

using lang::Op;
using lang::OpCode;
using vm::Cause;

namespace {

constexpr std::uint64_t kLongestTimedWaitNanoseconds = 20'000;
constexpr Word kWriteHold = -1;

template <typename T>
concept Lockable = requires(T& lock, const sync::Limit& limit) {
    lock.lock(limit);
};

/// Calls `use` on whichever lock or monitor the object is.
template <typename Use>
bool with_lock(Object& object, const Use& use) {
    return std::visit(
        [&]<typename T>(T& lock) {
            if constexpr (Lockable<T>) {
                return use(lock);
            } else {
                return false;
            }
        },
        object);
}

void unlock(Object& object) {
    with_lock(object, [](auto& lock) {
        lock.unlock();
        return true;
    });
}

}  // namespace

Flow Interpreter::run_lock(const Op& op, std::size_t cell) {
    Object& object = world_.cell(cell).object;
    Word& holds = identity->holds_[cell];
    const lang::Type type = program_.variable(op.target.variable).type;
    if (op.code == OpCode::Unlock || op.code == OpCode::MonitorLeave) {
        if (holds == 0) return fail(Cause::NotOwner);
        if (extra_hold_ticks > 0 && op.code == OpCode::Unlock)
            spin_until(sync::os::ticks() + extra_hold_ticks);
        if (--holds == 0) unlock(object);
        // Releasing a spinlock is a plain store, but the language makes it take effect at once.
        if (type == lang::Type::Spinlock && role_ != Role::Timing)
            std::atomic_thread_fence(std::memory_order_seq_cst);
        had_effect_ = true;
        return done(op);
    }
    // Each try at a spinlock is a step of its own, so that endless spinning can be recognised.
    const bool only_tries =
        op.code == OpCode::TryLock || (type == lang::Type::Spinlock && role_ != Role::Timing);
    const bool got_it =
        (type == lang::Type::RecursiveMutex && holds > 0) || with_lock(object, [&](auto& lock) {
            return only_tries ? lock.try_lock() : lock.lock(limit_);
        });
    if (!got_it && op.code == OpCode::TryLock) return done(op, 0);
    if (!got_it) return only_tries ? Flow::Again : Flow::Stopped;
    holds += op.a.present() ? argument(op.a) : 1;
    had_effect_ = true;
    return done(op, 1);
}

Flow Interpreter::run_semaphore(const Op& op, Object& object) {
    auto* strong = std::get_if<sync::Semaphore>(&object);
    auto* weak = std::get_if<sync::WeakSemaphore>(&object);
    const auto acquire = [&](const sync::Limit& limit) {
        return strong != nullptr ? strong->acquire(limit) : weak->acquire(limit);
    };
    if (op.code == OpCode::SemaphoreTryWait) {
        const bool got_it = strong != nullptr ? strong->try_acquire() : weak->try_acquire();
        had_effect_ = had_effect_ || got_it;
        return done(op, Word{got_it});
    }
    had_effect_ = true;
    if (op.code == OpCode::SemaphoreWait) return done_if(acquire(limit_), op);
    if (op.code == OpCode::SemaphoreTimedWait) {
        const std::chrono::nanoseconds patience(random_() % kLongestTimedWaitNanoseconds);
        return done(op, Word{acquire(role_ == Role::Scripted ? sync::Limit(direction.time_out)
                                                             : sync::Limit(patience))});
    }
    if (strong != nullptr) {
        strong->release(direction.wake);
    } else {
        weak->release();
    }
    return done(op);
}

Flow Interpreter::wait_on_condition(const Op& op, sync::Condition& condition) {
    const std::optional<std::size_t> guard = locate(op.guard);
    if (!guard) return fail(Cause::IndexOutOfRange);
    Word& holds = identity->holds_[*guard];
    if (holds == 0) return fail(Cause::NotOwner);
    Object& object = world_.cell(*guard).object;
    const Word priority = argument(op.a);
    if (auto* monitor = std::get_if<sync::HoareMonitor>(&object))
        return done_if(monitor->sleep(condition, limit_, priority), op);
    if (auto* monitor = std::get_if<sync::HansenMonitor>(&object))
        return done_if(monitor->sleep(condition, limit_, priority), op);

    // Locking again is the next micro-op.
    const Word held = std::exchange(holds, 0);
    auto* monitor = std::get_if<sync::MesaMonitor>(&object);
    const bool woken = monitor != nullptr ? monitor->sleep(condition, limit_, priority)
                                          : condition.sleep([&] { unlock(object); }, limit_);
    return woken ? done(op, held) : Flow::Stopped;
}

Flow Interpreter::signal_condition(const Op& op, sync::Condition& condition) {
    const lang::Discipline discipline = program_.variable(op.target.variable).discipline;
    Object& monitor = world_.cell(world_.first_cell(op.guard.variable)).object;
    if (discipline == lang::Discipline::Hoare) {
        return done_if(
            std::get<sync::HoareMonitor>(monitor).signal(condition, limit_, direction.wake), op);
    }
    if (discipline == lang::Discipline::Mesa) {
        condition.notify_one(direction.wake);
        return done(op);
    }
    std::get<sync::HansenMonitor>(monitor).signal(condition, direction.wake);
    return done(op);
}

Flow Interpreter::run_rwlock(const Op& op, std::size_t cell) {
    auto& lock = std::get<sync::ReaderFirstRwLock>(world_.cell(cell).object);
    Word& holds = identity->holds_[cell];
    if (op.code == OpCode::ReadLock) {
        // The library counts threads; repeated holds by one are counted here.
        if (holds <= 0 && !lock.lock_shared(limit_)) return Flow::Stopped;
        ++holds;
    } else if (op.code == OpCode::WriteLock) {
        if (!lock.lock(limit_)) return Flow::Stopped;
        holds = kWriteHold;
    } else if (op.code == OpCode::ReadUnlock) {
        if (holds <= 0) return fail(Cause::NotOwner);
        if (--holds == 0) lock.unlock_shared();
    } else {
        if (holds != kWriteHold) return fail(Cause::NotOwner);
        holds = 0;
        lock.unlock();
    }
    return done(op);
}

Flow Interpreter::run_queue(const Op& op, UnsafeQueue& queue) {
    if (op.code == OpCode::PushBegin || op.code == OpCode::PopBegin) {
        if (!queue.begin()) return fail(Cause::QueueInUse);
        const auto size = static_cast<std::uint32_t>(queue.size());
        if (op.code == OpCode::PopBegin && size == 0) return fail(Cause::QueueEmpty);
        return op.code == OpCode::PushBegin && size == vm::kQueueCapacity ? fail(Cause::QueueFull)
                                                                          : done(op);
    }
    const std::unique_lock guard =
        lock_if(plan_.variables[index_of(op.target.variable)].stores_take_lock);
    const Word size = queue.size();
    Word popped = 0;
    if (op.code == OpCode::PushEnd) {
        queue.items[(queue.first + static_cast<std::uint32_t>(size)) % vm::kQueueCapacity] =
            argument(op.a);
    } else {
        popped = queue.items[queue.first++ % vm::kQueueCapacity];
    }
    queue.finish_with(op.code == OpCode::PushEnd ? size + 1 : size - 1);
    done(op, popped);
    return after_change(op.target.variable, {});
}

Flow Interpreter::run_on_object(const Op& op, std::size_t cell) {
    Object& object = world_.cell(cell).object;
    if (op.code <= OpCode::Relock || op.code == OpCode::MonitorEnter ||
        op.code == OpCode::MonitorLeave)
        return run_lock(op, cell);
    if (op.code <= OpCode::SemaphoreSignal) return run_semaphore(op, object);
    if (op.code == OpCode::HasWaiters)
        return done(op, Word{std::get<sync::Condition>(object).has_waiters()});
    if (op.code == OpCode::QueueSize) return done(op, std::get<UnsafeQueue>(object).size());
    had_effect_ = true;
    switch (op.code) {
        case OpCode::ConditionWait: return wait_on_condition(op, std::get<sync::Condition>(object));
        case OpCode::ConditionSignal:
            return signal_condition(op, std::get<sync::Condition>(object));
        case OpCode::ConditionBroadcast:
            std::get<sync::Condition>(object).notify_all();
            return done(op);
        case OpCode::ReadLock:
        case OpCode::ReadUnlock:
        case OpCode::WriteLock:
        case OpCode::WriteUnlock: return run_rwlock(op, cell);
        case OpCode::BarrierWait:
            return done_if(std::get<sync::Barrier>(object).arrive_and_wait(limit_), op);
        case OpCode::EventSet: std::get<sync::Event>(object).set(); return done(op);
        case OpCode::EventReset: std::get<sync::Event>(object).reset(); return done(op);
        case OpCode::EventWait: return done_if(std::get<sync::Event>(object).wait(limit_), op);
        case OpCode::LatchCountDown:
            return std::get<sync::Latch>(object).count_down() ? done(op)
                                                              : fail(Cause::LatchBelowZero);
        case OpCode::LatchWait: return done_if(std::get<sync::Latch>(object).wait(limit_), op);
        case OpCode::Send:
            return done_if(std::get<sync::Channel<Word>>(object).send(argument(op.a), limit_), op);
        case OpCode::Receive: {
            const std::optional<Word> value = std::get<sync::Channel<Word>>(object).receive(limit_);
            return value ? done(op, *value) : Flow::Stopped;
        }
        default: return run_queue(op, std::get<UnsafeQueue>(object));
    }
}

}  // namespace interleave::native
