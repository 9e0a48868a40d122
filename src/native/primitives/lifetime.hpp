#pragma once

#include <cstddef>

#include "native/real.hpp"

/// Plan refuses programs that have these.
namespace interleave::native {

template <>
inline Flow run<OpCode::Initialise>(Interpreter& self, const lang::Op& /*op*/,
                                    std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::Destroy>(Interpreter& self, const lang::Op& /*op*/, std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::SemaphoreValue>(Interpreter& self, const lang::Op& /*op*/,
                                        std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::ConditionTimedWait>(Interpreter& self, const lang::Op& /*op*/,
                                            std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::TryReadLock>(Interpreter& self, const lang::Op& /*op*/,
                                     std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::TryWriteLock>(Interpreter& self, const lang::Op& /*op*/,
                                      std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

template <>
inline Flow run<OpCode::EitherUnlock>(Interpreter& self, const lang::Op& /*op*/,
                                      std::size_t /*cell*/) {
    return self.fail(vm::Cause::Unsupported);
}

}  // namespace interleave::native
