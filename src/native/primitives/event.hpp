#pragma once

#include <cstddef>

#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Event>(Object& object, const lang::Variable& /*variable*/, Word start,
                              WorldOptions /*options*/) {
    object.emplace<sync::Event>(start != 0);
}

template <>
inline Flow run<OpCode::EventSet>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    self.object<sync::Event>(cell).set();
    return self.done(op);
}

template <>
inline Flow run<OpCode::EventReset>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    self.object<sync::Event>(cell).reset();
    return self.done(op);
}

template <>
inline Flow run<OpCode::EventWait>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done_if(self.object<sync::Event>(cell).wait(self.limit()), op);
}

}  // namespace interleave::native
