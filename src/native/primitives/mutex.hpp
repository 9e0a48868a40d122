#pragma once

#include <atomic>
#include <cstddef>
#include <variant>

#include "native/real.hpp"

namespace interleave::native {

namespace mutex {

/// A strong semaphore used as a lock: it sleeps, and serves in order.
class FifoLock {
public:
    [[nodiscard]] bool try_lock() { return permit_.try_acquire(); }
    [[nodiscard]] bool lock(const sync::Limit& limit) { return permit_.acquire(limit); }
    void unlock() { permit_.release(); }

private:
    sync::Semaphore permit_{1};
};

/// A monitor's door is taken and given up like the rest.
using AnyLock = std::variant<sync::TasSpinlock, sync::Spinlock, sync::TicketSpinlock, sync::Mutex,
                             FifoLock, sync::MesaMonitor, sync::HoareMonitor, sync::HansenMonitor>;

inline void unlock(AnyLock& any) {
    std::visit([](auto& lock) { lock.unlock(); }, any);
}

inline Flow take(Interpreter& self, const lang::Op& op, std::size_t cell) {
    Word& holds = self.holds(cell);
    const Type type = self.variable(op).type;
    // Each try at a spinlock is a step of its own, so that endless spinning can be recognised.
    const bool only_tries =
        op.code == OpCode::TryLock || (type == Type::Spinlock && self.role() != Role::Timing);
    const bool got_it =
        (type == Type::RecursiveMutex && holds > 0) ||
        std::visit(
            [&](auto& lock) { return only_tries ? lock.try_lock() : lock.lock(self.limit()); },
            self.object<AnyLock>(cell));
    if (!got_it && op.code == OpCode::TryLock) return self.done(op, 0);
    if (!got_it) return only_tries ? Flow::Again : Flow::Stopped;
    holds += op.a.present() ? self.argument(op.a) : 1;
    return self.done(op, 1);
}

inline Flow give_up(Interpreter& self, const lang::Op& op, std::size_t cell) {
    Word& holds = self.holds(cell);
    if (holds == 0) return self.fail(vm::Cause::NotOwner);
    if (self.extra_hold_ticks > 0 && op.code == OpCode::Unlock)
        spin_until(sync::os::ticks() + self.extra_hold_ticks);
    if (--holds == 0) unlock(self.object<AnyLock>(cell));
    // Releasing a spinlock is a plain store, but the language makes it take effect at once.
    if (self.variable(op).type == Type::Spinlock && self.role() != Role::Timing)
        std::atomic_thread_fence(std::memory_order_seq_cst);
    return self.done(op);
}

}  // namespace mutex

template <>
inline void make<Type::Mutex>(Object& object, const lang::Variable& variable, Word /*start*/,
                              WorldOptions options) {
    LockKind kind = options.locks;
    if (kind == LockKind::AsWritten)
        kind = variable.type == Type::Spinlock ? LockKind::Backoff : LockKind::Sleeping;
    auto& lock = object.emplace<mutex::AnyLock>();
    switch (kind) {
        case LockKind::TestAndSet: lock.emplace<sync::TasSpinlock>(); break;
        case LockKind::Backoff: lock.emplace<sync::Spinlock>(); break;
        case LockKind::Ticket: lock.emplace<sync::TicketSpinlock>(); break;
        case LockKind::Fifo: lock.emplace<mutex::FifoLock>(); break;
        default: lock.emplace<sync::Mutex>(); break;
    }
}

template <>
inline Flow run<OpCode::Lock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return mutex::take(self, op, cell);
}

template <>
inline Flow run<OpCode::TryLock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return mutex::take(self, op, cell);
}

template <>
inline Flow run<OpCode::Relock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return mutex::take(self, op, cell);
}

template <>
inline Flow run<OpCode::Unlock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return mutex::give_up(self, op, cell);
}

}  // namespace interleave::native
