#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <variant>

#include "native/primitives/mutex.hpp"
#include "native/real.hpp"

namespace interleave::native {

/// Java lets only the holder of an object's lock notify on it. Fails if it may not.
inline bool may_notify(Interpreter& self, const lang::Op& op) {
    const std::optional<VariableId> owner = self.variable(op).monitor;
    if (!owner || self.program().variable(*owner).type == Type::Monitor) return true;
    const ObjectUse lock = self.use({*owner, 0, {}});
    if (lock && self.holds(lock) == 0) self.fail(vm::Cause::NotOwner);
    return lock && self.holds(lock) > 0;
}

template <>
inline void make<Type::Condition>(Object& object, const lang::Variable& /*variable*/,
                                  Word /*start*/, WorldOptions /*options*/) {
    object.emplace<sync::Condition>();
}

template <>
inline Flow run<OpCode::ConditionWait>(Interpreter& self, const lang::Op& op,
                                       const ObjectUse& used) {
    const ObjectUse guard = self.use(op.guard);
    if (!guard) return Flow::Failed;
    Word& holds = self.holds(guard);
    if (holds == 0 && op.is(lang::Variant::GivesCode) && vm::setting::checks_owner(guard.settings))
        return self.done(op, 0);
    if (holds == 0 || mutex::is_overwritten(self, guard)) return self.fail(vm::Cause::NotOwner);
    auto& condition = used.as<sync::Condition>();
    if (self.program().strictness.has_posix_objects &&
        used.object->guard_key.exchange(guard.object->key) != guard.object->key &&
        condition.has_waiters())
        return self.fail(vm::Cause::TwoMutexes);
    auto& lock = guard.as<mutex::AnyLock>();
    const auto priority = static_cast<int>(self.argument(op.a));
    if (auto* monitor = std::get_if<sync::HoareMonitor>(&lock))
        return self.done_if(monitor->sleep(condition, self.limit(), priority), op);
    if (auto* monitor = std::get_if<sync::HansenMonitor>(&lock))
        return self.done_if(monitor->sleep(condition, self.limit(), priority), op);

    // Locking again is the next micro-op.
    const Word held = guard.settings == vm::setting::kRecursive ? 1 : holds;
    const bool keeps_lock = (holds -= held) > 0;
    const Counted relocking(guard.pinned ? &guard.object->relockers : nullptr);
    const auto sleep = [&](const sync::Limit& limit) {
        return condition.sleep(
            [&] {
                if (!keeps_lock) mutex::unlock(guard);
            },
            limit, priority);
    };
    if (op.code == OpCode::ConditionTimedWait)
        return self.done(op, sleep(self.time_limit()) ? held : -held);
    if (self.wakes_unasked()) {
        (void)sleep(self.time_limit());
        return self.done(op, held);
    }
    return sleep(self.limit()) ? self.done(op, held) : Flow::Stopped;
}

template <>
inline Flow run<OpCode::ConditionTimedWait>(Interpreter& self, const lang::Op& op,
                                            const ObjectUse& used) {
    return run<OpCode::ConditionWait>(self, op, used);
}

template <>
inline Flow run<OpCode::ConditionSignal>(Interpreter& self, const lang::Op& op,
                                         const ObjectUse& used) {
    if (!may_notify(self, op)) return Flow::Failed;
    auto& condition = used.as<sync::Condition>();
    if (self.variable(op).discipline == lang::Discipline::Mesa) {
        condition.notify_one(self.direction.wake);
        return self.done(op);
    }
    const ObjectUse guard = self.use(op.guard);
    if (!guard) return Flow::Failed;
    auto& door = guard.as<mutex::AnyLock>();
    if (auto* monitor = std::get_if<sync::HoareMonitor>(&door))
        return self.done_if(monitor->signal(condition, self.limit(), self.direction.wake), op);
    std::get<sync::HansenMonitor>(door).signal(condition, self.direction.wake);
    return self.done(op);
}

template <>
inline Flow run<OpCode::ConditionBroadcast>(Interpreter& self, const lang::Op& op,
                                            const ObjectUse& used) {
    if (!may_notify(self, op)) return Flow::Failed;
    used.as<sync::Condition>().notify_all();
    return self.done(op);
}

template <>
inline Flow run<OpCode::HasWaiters>(Interpreter& self, const lang::Op& op, const ObjectUse& used) {
    return self.done(op, Word{used.as<sync::Condition>().has_waiters()});
}

template <>
inline User user_of<Type::Condition>(Object& object) {
    return object.as<sync::Condition>().has_waiters() ? User::Sleeper : User::Nobody;
}

}  // namespace interleave::native
