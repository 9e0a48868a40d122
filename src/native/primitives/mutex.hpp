#pragma once

#include <atomic>
#include <cstdlib>
#include <variant>

#include "native/real.hpp"
#include "vm/primitives/mutex.hpp"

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

inline void mark_owner(const ObjectUse& lock, Word tag) {
    if (lock.owner != nullptr) store_to(whole_word(*lock.owner), tag);
}

/// Of a lock that the thread holds: whether the program has written over it since.
inline bool is_overwritten(const Interpreter& self, const ObjectUse& lock) {
    return lock.owner != nullptr && load_from(whole_word(*lock.owner)) != self.tag();
}

inline void unlock(const ObjectUse& lock) {
    mark_owner(lock, 0);
    std::visit([](auto& each) { each.unlock(); }, lock.as<AnyLock>());
}

inline Flow take(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    Word& holds = self.holds(lock);
    if (holds > 0 && is_overwritten(self, lock)) return self.fail(vm::Cause::NotOwner);
    const bool is_try = op.code == OpCode::TryLock;
    if (holds > 0 && (!is_try || op.is(lang::Variant::GivesCode)) &&
        lock.settings == vm::setting::kErrorChecking)
        return self.done(op, vm::mutex::kWouldDeadlock);
    const Type type = self.variable(op).type;
    const bool is_recursive =
        type == Type::RecursiveMutex || lock.settings == vm::setting::kRecursive;
    // Each try at a spinlock is a step of its own, so that endless spinning can be recognised.
    const bool only_tries = is_try || (type == Type::Spinlock && self.role() != Role::Timing);
    const bool got_it =
        (is_recursive && holds > 0) ||
        std::visit(
            [&](auto& each) { return only_tries ? each.try_lock() : each.lock(self.limit()); },
            lock.as<AnyLock>());
    if (!got_it && is_try) return self.done(op, 0);
    if (!got_it) return only_tries ? Flow::Again : Flow::Stopped;
    holds += op.a.present() ? std::abs(self.argument(op.a)) : 1;
    mark_owner(lock, self.tag());
    return self.done(op, Word{is_try});
}

inline Flow give_up(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    Word& holds = self.holds(lock);
    if (holds == 0 && vm::setting::checks_owner(lock.settings))
        return self.done(op, vm::mutex::kNotPermitted);
    if (holds == 0 || is_overwritten(self, lock)) return self.fail(vm::Cause::NotOwner);
    if (self.extra_hold_ticks > 0 && op.code == OpCode::Unlock) spin_for(self.extra_hold_ticks);
    if (--holds == 0) unlock(lock);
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
inline Flow run<OpCode::Lock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    return mutex::take(self, op, lock);
}

template <>
inline Flow run<OpCode::TryLock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    return mutex::take(self, op, lock);
}

template <>
inline Flow run<OpCode::Relock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (op.is(lang::Variant::GivesCode) && self.argument(op.a) == 0)
        return self.done(op, vm::mutex::kNotPermitted);
    return mutex::take(self, op, lock);
}

template <>
inline Flow run<OpCode::Unlock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    return mutex::give_up(self, op, lock);
}

template <>
inline User user_of<Type::Mutex>(Object& object) {
    return std::visit(
        [](auto& lock) {
            if (!lock.try_lock()) return User::Holder;
            lock.unlock();
            return User::Nobody;
        },
        object.as<mutex::AnyLock>());
}

}  // namespace interleave::native
