#pragma once

#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Event>(Object& object, const lang::Variable& /*variable*/, Word start,
                              WorldOptions /*options*/) {
    object.emplace<sync::Event>(start != 0);
}

template <>
inline Flow run<OpCode::EventSet>(Interpreter& self, const lang::Op& op, const ObjectUse& event) {
    event.as<sync::Event>().set();
    return self.done(op);
}

template <>
inline Flow run<OpCode::EventReset>(Interpreter& self, const lang::Op& op, const ObjectUse& event) {
    event.as<sync::Event>().reset();
    return self.done(op);
}

template <>
inline Flow run<OpCode::EventWait>(Interpreter& self, const lang::Op& op, const ObjectUse& event) {
    return self.done_if(event.as<sync::Event>().wait(self.limit()), op);
}

}  // namespace interleave::native
