#pragma once

#include <cstddef>
#include <optional>

#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Channel>(Object& object, const lang::Variable& /*variable*/, Word start,
                                WorldOptions /*options*/) {
    object.emplace<sync::Channel<Word>>(static_cast<std::size_t>(start));
}

template <>
inline Flow run<OpCode::Send>(Interpreter& self, const lang::Op& op, const ObjectUse& channel) {
    return self.done_if(channel.as<sync::Channel<Word>>().send(self.argument(op.a), self.limit()),
                        op);
}

template <>
inline Flow run<OpCode::Receive>(Interpreter& self, const lang::Op& op, const ObjectUse& channel) {
    const std::optional<Word> value = channel.as<sync::Channel<Word>>().receive(self.limit());
    return value ? self.done(op, *value) : Flow::Stopped;
}

}  // namespace interleave::native
