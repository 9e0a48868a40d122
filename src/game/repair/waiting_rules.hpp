#pragma once

#include <span>
#include <string>

#include "game/repair/behaviour.hpp"

/// Requirements on who may have to wait for whom, and how. Each throws RuleBroken.
namespace interleave::game {

/// They can run one after another in any order, each to its end, while the rest, and those held
/// back, have not begun. One that has no end must get round twice.
void check_any_order(const Behaviour& repair, vm::ThreadSet threads, vm::ThreadSet held_back);
/// None can bring the whole state back by its own steps, with no progress.
void check_no_busy_waiting(const Behaviour& repair, vm::ThreadSet threads);
/// Wherever the others stop, each can still finish or make progress.
void check_no_lock(const Behaviour& repair, vm::ThreadSet threads);

/// "`A`, then `B`"
[[nodiscard]] std::string in_turn(const vm::Machine& machine, std::span<const ThreadId> threads);

}  // namespace interleave::game
