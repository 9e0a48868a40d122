#pragma once

#include <mutex>

#include "native/real.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::native {

namespace rwlock {

constexpr Word kWriteHold = -1;

inline bool would_refuse(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    return op.is(lang::Variant::GivesCode) && self.holds(lock) == kWriteHold;
}

}  // namespace rwlock

template <>
inline void make<Type::RwLock>(Object& object, const lang::Variable& /*variable*/, Word /*start*/,
                               WorldOptions /*options*/) {
    object.emplace<sync::ReaderFirstRwLock>();
}

template <>
inline Flow run<OpCode::ReadLock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (rwlock::would_refuse(self, op, lock)) return self.done(op, vm::mutex::kWouldDeadlock);
    // The library counts threads; repeated holds by one are counted here.
    if (self.holds(lock) <= 0 && !lock.as<sync::ReaderFirstRwLock>().lock_shared(self.limit()))
        return Flow::Stopped;
    ++self.holds(lock);
    return self.done(op);
}

template <>
inline Flow run<OpCode::ReadUnlock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (self.holds(lock) <= 0) return self.fail(vm::Cause::NotOwner);
    if (--self.holds(lock) == 0) lock.as<sync::ReaderFirstRwLock>().unlock_shared();
    return self.done(op);
}

template <>
inline Flow run<OpCode::WriteLock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (rwlock::would_refuse(self, op, lock)) return self.done(op, vm::mutex::kWouldDeadlock);
    if (!lock.as<sync::ReaderFirstRwLock>().lock(self.limit())) return Flow::Stopped;
    self.holds(lock) = rwlock::kWriteHold;
    return self.done(op);
}

template <>
inline Flow run<OpCode::WriteUnlock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (self.holds(lock) != rwlock::kWriteHold) return self.fail(vm::Cause::NotOwner);
    self.holds(lock) = 0;
    lock.as<sync::ReaderFirstRwLock>().unlock();
    return self.done(op);
}

template <>
inline Flow run<OpCode::TryReadLock>(Interpreter& self, const lang::Op& op, const ObjectUse& lock) {
    if (rwlock::would_refuse(self, op, lock)) return self.done(op, vm::mutex::kWouldDeadlock);
    Word& holds = self.holds(lock);
    const bool got_it = holds > 0 || lock.as<sync::ReaderFirstRwLock>().try_lock_shared();
    if (got_it) ++holds;
    return self.done(op, Word{got_it});
}

template <>
inline Flow run<OpCode::TryWriteLock>(Interpreter& self, const lang::Op& op,
                                      const ObjectUse& lock) {
    if (rwlock::would_refuse(self, op, lock)) return self.done(op, vm::mutex::kWouldDeadlock);
    const bool got_it = lock.as<sync::ReaderFirstRwLock>().try_lock();
    if (got_it) self.holds(lock) = rwlock::kWriteHold;
    return self.done(op, Word{got_it});
}

template <>
inline Flow run<OpCode::EitherUnlock>(Interpreter& self, const lang::Op& op,
                                      const ObjectUse& lock) {
    return self.holds(lock) == rwlock::kWriteHold ? run<OpCode::WriteUnlock>(self, op, lock)
                                                  : run<OpCode::ReadUnlock>(self, op, lock);
}

template <>
inline User user_of<Type::RwLock>(Object& object) {
    const std::unique_lock tried(object.as<sync::ReaderFirstRwLock>(), std::try_to_lock);
    return tried ? User::Nobody : User::Holder;
}

}  // namespace interleave::native
