#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "game/play/run.hpp"

/// How far one click takes a thread.
namespace interleave::game {

/// A C file, or a level that uses pointers, the library or threads that come and go.
[[nodiscard]] inline bool plays_as_c(const vm::Machine& machine) {
    using enum lang::OpCode;
    const lang::Program& program = machine.program();
    return program.dialect == lang::Dialect::C || machine.options().keeps_output ||
           program.has_settings || program.sites.size() > index_of(lang::kFunctionSite) + 1 ||
           std::ranges::any_of(program.variables, &lang::Variable::is_indirect) ||
           std::ranges::any_of(std::array{Call, Free, Expose, Spawn, Join, Detach, Self, Finish,
                                          Exit, Pick, Service, Refuse, Undefined, BadCall},
                               [&](lang::OpCode code) { return machine.uses(code); });
}

class PlayerRun;

/// The op that a thread's code points at: the one that failed; or else its next, past any that only
/// make room for locals, unless it is expanded.
[[nodiscard]] const lang::Op& marked_op(const PlayerRun& play, ThreadId thread);

/// Whether the thread's next op belongs to the same Step as those of `action`, which it has just
/// run.
[[nodiscard]] bool continues_statement(const vm::View& view, ThreadId thread,
                                       std::span<const Step> action);

/// Whether the thread has run a part of the statement that its op `next` is in.
[[nodiscard]] bool is_in_mid_statement(const Run& run, ThreadId thread, const lang::Op& next);

/// Whether its marked statement alone would not say what the thread's op `next` is.
[[nodiscard]] bool needs_naming(const Run& run, ThreadId thread, const lang::Op& next);

/// Whether it could matter to another thread when this one runs its next op.
[[nodiscard]] bool touches_shared_next(const vm::View& view, ThreadId thread);

}  // namespace interleave::game
