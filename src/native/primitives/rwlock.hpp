#pragma once

#include <cstddef>

#include "native/real.hpp"

namespace interleave::native {

namespace rwlock {

constexpr Word kWriteHold = -1;

}  // namespace rwlock

template <>
inline void make<Type::RwLock>(Object& object, const lang::Variable& /*variable*/, Word /*start*/,
                               WorldOptions /*options*/) {
    object.emplace<sync::ReaderFirstRwLock>();
}

template <>
inline Flow run<OpCode::ReadLock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    // The library counts threads; repeated holds by one are counted here.
    if (self.holds(cell) <= 0 &&
        !self.object<sync::ReaderFirstRwLock>(cell).lock_shared(self.limit()))
        return Flow::Stopped;
    ++self.holds(cell);
    return self.done(op);
}

template <>
inline Flow run<OpCode::ReadUnlock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    if (self.holds(cell) <= 0) return self.fail(vm::Cause::NotOwner);
    if (--self.holds(cell) == 0) self.object<sync::ReaderFirstRwLock>(cell).unlock_shared();
    return self.done(op);
}

template <>
inline Flow run<OpCode::WriteLock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    if (!self.object<sync::ReaderFirstRwLock>(cell).lock(self.limit())) return Flow::Stopped;
    self.holds(cell) = rwlock::kWriteHold;
    return self.done(op);
}

template <>
inline Flow run<OpCode::WriteUnlock>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    if (self.holds(cell) != rwlock::kWriteHold) return self.fail(vm::Cause::NotOwner);
    self.holds(cell) = 0;
    self.object<sync::ReaderFirstRwLock>(cell).unlock();
    return self.done(op);
}

}  // namespace interleave::native
