#pragma once

#include <cstdint>
#include <optional>

#include "vm/stepper.hpp"

/// Making and ending blocks.
namespace interleave::vm::heap {

/// Allocate and Malloc.
void allocate(Stepper& step);
/// Release and Free.
void free(Stepper& step);
void own_block(Stepper& step);
/// Ends the locals, thread-locals and calls of the stepping thread. False if that failed.
[[nodiscard]] bool free_all_of_thread(Stepper& step);

/// Other threads may now reach what `value` points to, if it is a pointer, and all beyond that.
void share(Stepper& step, Word value);

/// The lowest number that no block of a lane has; with `avoids_stale`, nor any pointer that is left
/// from a dead one. So a stale pointer stays stale, and yet a program that allocates and frees for
/// ever is finite.
[[nodiscard]] std::optional<std::uint32_t> free_number(const View& view, lang::BlockId first,
                                                       bool avoids_stale);
/// The op uses some bytes of memory as a number. If they are of a pointer, there is no telling
/// where that goes next. So a pointer to a private block is always a whole word, and known for one.
void expose_bytes(Stepper& step, Address cell);
/// Adds the globals to a state that has no blocks yet.
void make_globals(const lang::Program& program, State& state);

}  // namespace interleave::vm::heap
