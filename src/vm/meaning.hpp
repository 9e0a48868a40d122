#pragma once

#include <cstddef>
#include <cstdint>

#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

/// What each file in primitives/ supplies. Which of these an op needs follows from its traits.
namespace interleave::vm {

using lang::OpCode;
using lang::Type;

/// Runs the op on the object at an address.
template <OpCode>
void run(Stepper&, Address) = delete;

/// With Trait::Blocks: what keeps the thread from running it now.
template <OpCode>
Obstacle blocked(const View&, ThreadId, Address) = delete;

/// With Trait::WakesOne: those of whom it would wake one.
template <OpCode>
ThreadSet wakes(const View&, Address) = delete;

/// With Trait::TimesOut: ends the stepping thread's sleep.
template <OpCode>
void time_out(Stepper&, Address) = delete;

/// With Trait::Observes, in place of `run`: its result.
template <OpCode>
Word observe(const View&, Address) = delete;

/// How many words one element takes.
template <Type>
std::uint32_t size_in_words(const lang::Variable& /*variable*/, std::size_t /*threads*/) {
    return 1;
}

[[nodiscard]] inline Obstacle held_by(ThreadSet holders) {
    return holders.empty() ? Obstacle{} : Obstacle{Obstacle::Kind::Object, holders};
}

[[nodiscard]] inline Obstacle unless(bool passes) {
    return passes ? Obstacle{} : Obstacle{Obstacle::Kind::Object, {}};
}

}  // namespace interleave::vm
