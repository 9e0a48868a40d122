#pragma once

#include <algorithm>
#include <cstdint>

#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Barrier>(Object& object, const lang::Variable& /*variable*/, Word start,
                                WorldOptions /*options*/) {
    // Any size beyond the number of threads behaves the same: it never opens.
    object.emplace<sync::Barrier>(static_cast<std::uint16_t>(std::min(start, Word{UINT16_MAX})));
}

template <>
inline Flow run<OpCode::BarrierWait>(Interpreter& self, const lang::Op& op,
                                     const ObjectUse& barrier) {
    // PTHREAD_BARRIER_SERIAL_THREAD
    constexpr Word kSerial = -1;
    if (barrier.object->start == 0) return self.fail(vm::Cause::Uninitialised);
    const sync::Barrier::Arrival arrival = barrier.as<sync::Barrier>().arrive(self.limit());
    if (arrival == sync::Barrier::Arrival::GaveUp) return Flow::Stopped;
    return self.done(op, arrival == sync::Barrier::Arrival::Last ? kSerial : 0);
}

template <>
inline User user_of<Type::Barrier>(Object& object) {
    return object.as<sync::Barrier>().has_waiters() ? User::Sleeper : User::Nobody;
}

}  // namespace interleave::native
