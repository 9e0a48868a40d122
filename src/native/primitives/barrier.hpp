#pragma once

#include <algorithm>
#include <cstddef>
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
inline Flow run<OpCode::BarrierWait>(Interpreter& self, const lang::Op& op, std::size_t cell) {
    return self.done_if(self.object<sync::Barrier>(cell).arrive_and_wait(self.limit()), op);
}

}  // namespace interleave::native
