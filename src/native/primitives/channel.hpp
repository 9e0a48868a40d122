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
inline Flow run<OpCode::Send>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done_if(
        self.object<sync::Channel<Word>>(cell).send(self.argument(op.a), self.limit()), op);
}

template <>
inline Flow run<OpCode::Receive>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    const std::optional<Word> value = self.object<sync::Channel<Word>>(cell).receive(self.limit());
    return value ? self.done(op, *value) : Flow::Stopped;
}

}  // namespace interleave::native
