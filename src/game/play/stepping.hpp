#pragma once

#include <span>

#include "game/play/run.hpp"

/// How far one click takes a thread.
namespace interleave::game {

/// A C file, or a level that uses pointers, the library or threads that come and go.
[[nodiscard]] inline bool plays_as_c(const vm::Machine& machine) {
    return machine.program().dialect == lang::Dialect::C || machine.is_dynamic();
}

/// The op whose statement Step would run: the thread's next, past any that only make room for
/// locals.
[[nodiscard]] const lang::Op& next_noticeable(const vm::View& view, ThreadId thread);

/// Whether the thread's next op belongs to the same Step as those of `action`, which it has just
/// run.
[[nodiscard]] bool continues_statement(const vm::View& view, ThreadId thread,
                                       std::span<const Step> action);

/// Whether the thread has run a part of the statement that its op `next` is in.
[[nodiscard]] bool is_in_mid_statement(const Run& run, ThreadId thread, const lang::Op& next);

/// Whether it could matter to another thread when this one runs its next op.
[[nodiscard]] bool touches_shared_next(const vm::View& view, ThreadId thread);

}  // namespace interleave::game
