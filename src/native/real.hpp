#pragma once

#include "native/interpret/interpreter.hpp"

/// What each file in primitives/ supplies: the language's objects, as calls into src/sync.
namespace interleave::native {

using lang::OpCode;
using lang::Type;

/// Puts a fresh object in place. A type that is `like` another is made by that one's.
template <Type>
void make(Object&, const lang::Variable&, Word start, WorldOptions) = delete;

/// Runs the op on the object. It is taken to have an effect that others could notice,
/// unless it only observes, stays to try again, or is a try that gives false.
template <OpCode>
Flow run(Interpreter&, const lang::Op&, const ObjectUse&) = delete;

/// Asked as it is destroyed or freed. Threads inside an op that may wait are counted elsewhere,
/// except at a condition, a barrier or a channel.
template <Type>
User user_of(Object& /*object*/) {
    return User::Nobody;
}

}  // namespace interleave::native
