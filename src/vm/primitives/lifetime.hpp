#pragma once

#include "vm/meaning.hpp"
#include "vm/primitives/rwlock.hpp"

/// Initialising and destroying, for objects of any type. The word before an object's own holds its
/// settings: the kind of a mutex, the size of a barrier, or kDestroyed.
namespace interleave::vm {

namespace lifetime {

/// Fails if a thread holds the object or sleeps on it. Else clears it.
inline bool clear_if_idle(Stepper& step, Address object) {
    const lang::Variable& variable = step.variable(step.current().target);
    // Whatever was there is no object, and so is not in use.
    for (Address at = object - 1;
         is_located(object) && at < object - 1 + variable.declared->element().size() / 8; ++at) {
        if (lang::is_unwritten(step[at])) step.write(at, 0);
    }
    ThreadSet users = step.sleepers(queue_at(object));
    if (has(variable.type, lang::TypeTrait::NamesThread)) users = users | step.holder(object);
    if (variable.type == Type::RwLock) users = users | rwlock::readers(step, object);
    for (const ThreadId thread : step.machine().threads()) {
        if (waits_on_condition(step.op(thread).code) &&
            step.address(step.frame(thread), step.op(thread).guard) == object &&
            step.asleep(thread))
            users.add(thread);
    }
    if (!users.empty()) {
        step.fail(Cause::Busy, tag_of(users.front()));
        return false;
    }
    step.at(object) = 0;
    if (is_lock(variable.type)) step.at(object + 1) = 0;
    return true;
}

}  // namespace lifetime

template <>
inline void run<OpCode::Initialise>(Stepper& step, Address object) {
    if (!lifetime::clear_if_idle(step, object)) return;
    const Word number = step.argument(step.current().a);
    const Type type = step.variable(step.current().target).type;
    if (number < 0 || lang::is_unwritten(number)) return step.fail(Cause::BadSize, number);
    step.at(object - 1) = setting::initial(step.machine().program(), type, number);
    if (start_offset(type) != 0) step.at(object) = number;
    step.done();
}

template <>
inline void run<OpCode::Destroy>(Stepper& step, Address object) {
    if (!lifetime::clear_if_idle(step, object)) return;
    step.at(object - 1) = setting::kDestroyed;
    step.note(Event::Kind::Destroyed, object);
    step.done();
}

}  // namespace interleave::vm
