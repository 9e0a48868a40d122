#pragma once

#include <span>

#include "lang/lower/draft.hpp"

/// Whole routines.
namespace interleave::lang::lower {

[[nodiscard]] Routine lower_thread(Unit& unit, const checked::Thread& thread, Word index);
[[nodiscard]] Routine lower_final(Unit& unit, const Stmt& body, Span span);
[[nodiscard]] Routine lower_main(Unit& unit, const Function& main);
[[nodiscard]] Routine lower_start(Unit& unit, const ThreadStart& start);
[[nodiscard]] Routine lower_set_up(Unit& unit, std::span<const Stmt> statements);
[[nodiscard]] Routine lower_property(Unit& unit, const checked::Property& property);
/// To find the errors in a function that nothing calls.
void lower_uncalled(Unit& unit, const Function& function);

}  // namespace interleave::lang::lower
