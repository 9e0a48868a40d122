#pragma once

#include <cstddef>
#include <optional>

#include "game/play/run.hpp"
#include "level/scene/formula.hpp"

namespace interleave::game {

/// What a scene's formula is worked out against.
struct FormulaScope {
    const Run& run;
    /// Values are then unknown, so that the scene does not give them away.
    bool hides_values = false;
    std::size_t copy = 0;
    ThreadId me{};
    bool has_failed = false;
};

/// Empty if it cannot be known: a name that a repair has removed, a local that is out of scope, an
/// index out of range, or a division by zero.
[[nodiscard]] std::optional<Word> value_of(const level::Formula& formula,
                                           const FormulaScope& scope);
/// The place that a formula of Kind::Variable names.
[[nodiscard]] std::optional<vm::Cell> cell_of(const level::Formula& formula,
                                              const FormulaScope& scope);

}  // namespace interleave::game
