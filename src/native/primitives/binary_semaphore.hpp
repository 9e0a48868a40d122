#pragma once

#include <variant>

#include "native/primitives/semaphore.hpp"

namespace interleave::native {

template <>
inline void make<Type::BinarySemaphore>(Object& object, const lang::Variable& variable, Word start,
                                        WorldOptions options) {
    make<Type::Semaphore>(object, variable, start, options);
}

template <>
inline Flow run<OpCode::BinaryWait>(Interpreter& self, const lang::Op& op,
                                    const ObjectUse& permits) {
    return run<OpCode::SemaphoreWait>(self, op, permits);
}

template <>
inline Flow run<OpCode::BinaryTryWait>(Interpreter& self, const lang::Op& op,
                                       const ObjectUse& permits) {
    return run<OpCode::SemaphoreTryWait>(self, op, permits);
}

template <>
inline Flow run<OpCode::BinaryTimedWait>(Interpreter& self, const lang::Op& op,
                                         const ObjectUse& permits) {
    return run<OpCode::SemaphoreTimedWait>(self, op, permits);
}

template <>
inline Flow run<OpCode::BinarySignal>(Interpreter& self, const lang::Op& op,
                                      const ObjectUse& permits) {
    auto& either = permits.as<semaphore::Either>();
    if (auto* strong = std::get_if<sync::Semaphore>(&either)) {
        strong->release_up_to(1, self.direction.wake);
    } else {
        std::get<sync::WeakSemaphore>(either).release_up_to(1);
    }
    return self.done(op);
}

}  // namespace interleave::native
