#pragma once

#include <cstdint>

#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Latch>(Object& object, const lang::Variable& /*variable*/, Word start,
                              WorldOptions /*options*/) {
    object.emplace<sync::Latch>(static_cast<std::int32_t>(start));
}

template <>
inline Flow run<OpCode::LatchCountDown>(Interpreter& self, const lang::Op& op,
                                        const ObjectUse& latch) {
    return latch.as<sync::Latch>().count_down() ? self.done(op) : self.fail(vm::Cause::Misuse);
}

template <>
inline Flow run<OpCode::LatchWait>(Interpreter& self, const lang::Op& op, const ObjectUse& latch) {
    return self.done_if(latch.as<sync::Latch>().wait(self.limit()), op);
}

}  // namespace interleave::native
