#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <variant>

#include "native/primitives/mutex.hpp"
#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Condition>(Object& object, const lang::Variable& /*variable*/,
                                  Word /*start*/, WorldOptions /*options*/) {
    object.emplace<sync::Condition>();
}

template <>
inline Flow run<OpCode::ConditionWait>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    const std::optional<std::size_t> guard = self.locate(op.guard);
    if (!guard) return self.fail(vm::Cause::IndexOutOfRange);
    Word& holds = self.holds(*guard);
    if (holds == 0) return self.fail(vm::Cause::NotOwner);
    auto& condition = self.object<sync::Condition>(cell);
    auto& lock = self.object<mutex::AnyLock>(*guard);
    const auto priority = static_cast<int>(self.argument(op.a));
    if (auto* monitor = std::get_if<sync::HoareMonitor>(&lock))
        return self.done_if(monitor->sleep(condition, self.limit(), priority), op);
    if (auto* monitor = std::get_if<sync::HansenMonitor>(&lock))
        return self.done_if(monitor->sleep(condition, self.limit(), priority), op);

    // Locking again is the next micro-op.
    const Word held = std::exchange(holds, 0);
    auto* monitor = std::get_if<sync::MesaMonitor>(&lock);
    const bool woken = monitor != nullptr
                           ? monitor->sleep(condition, self.limit(), priority)
                           : condition.sleep([&] { mutex::unlock(lock); }, self.limit());
    return woken ? self.done(op, held) : Flow::Stopped;
}

template <>
inline Flow run<OpCode::ConditionSignal>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    auto& condition = self.object<sync::Condition>(cell);
    if (self.variable(op).discipline == lang::Discipline::Mesa) {
        condition.notify_one(self.direction.wake);
        return self.done(op);
    }
    auto& door = self.object<mutex::AnyLock>(*self.locate(op.guard));
    if (auto* monitor = std::get_if<sync::HoareMonitor>(&door))
        return self.done_if(monitor->signal(condition, self.limit(), self.direction.wake), op);
    std::get<sync::HansenMonitor>(door).signal(condition, self.direction.wake);
    return self.done(op);
}

template <>
inline Flow run<OpCode::ConditionBroadcast>(Interpreter& self, const lang::Op& op,
                                            std::size_t cell) {
    self.object<sync::Condition>(cell).notify_all();
    return self.done(op);
}

template <>
inline Flow run<OpCode::HasWaiters>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done(op, Word{self.object<sync::Condition>(cell).has_waiters()});
}

}  // namespace interleave::native
