#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "game/words/wording.hpp"

namespace interleave::game {

template <>
inline std::string_view about<Type::Semaphore>(const lang::Variable& /*object*/) {
    return "A count of permits. Below zero, it shows how many threads sleep in its queue; "
           "but in a C program it stops at zero.";
}

template <>
inline CellView picture<Type::Semaphore>(const vm::View& view, vm::Address address,
                                         const lang::Variable& object) {
    // As `sem_getvalue` has it on Linux.
    const bool stops_at_zero = view.machine().program().strictness.has_posix_objects;
    const Word count = stops_at_zero ? std::max<Word>(view[address], 0) : view[address];
    return {Figure::Permits,
            std::to_string(count),
            {{object.qualifiers.weak ? "asleep" : "queue", view.queue(vm::queue_at(address))}},
            count};
}

template <>
inline std::string_view help<OpCode::SemaphoreWait>(const lang::Variable& /*object*/) {
    return "Takes one from {0}. If it had none to give, the thread joins the queue "
           "and sleeps.";
}

template <>
inline void waiting<OpCode::SemaphoreWait>(const Run& run, vm::Address address, Wait& wait) {
    wait.holders = permit_holders(run, address);
    wait.phrase =
        "sleeps on " + wait.resource +
        (wait.holders.empty() ? " until it is signalled" : with_holders(run, wait, "taken"));
}

template <>
inline std::string_view help<OpCode::SemaphoreTryWait>(const lang::Variable& /*object*/) {
    return "Takes one from {0} if it is above zero, and gives true. Otherwise gives false, "
           "without waiting.";
}

template <>
inline std::string_view help<OpCode::SemaphoreTimedWait>(const lang::Variable& /*object*/) {
    return "Like `wait` on {0}, but you may let the time run out. It then gives false, and "
           "has **no** permit.";
}

template <>
inline void waiting<OpCode::SemaphoreTimedWait>(const Run& run, vm::Address address, Wait& wait) {
    waiting<OpCode::SemaphoreWait>(run, address, wait);
}

template <>
inline std::string_view help<OpCode::SemaphoreSignal>(const lang::Variable& object) {
    return object.qualifiers.weak
               ? "Adds one to {0}. If threads sleep there, you choose which one wakes."
               : "Adds one to {0}. If threads sleep there, the longest waiter wakes.";
}

template <>
inline std::string_view help<OpCode::SemaphoreValue>(const lang::Variable& /*object*/) {
    return "Reads the count of {0}, which may have changed by the next step.";
}

}  // namespace interleave::game
