#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "level/repair_terms.hpp"

/// A repair, changed so as to be proved again.
namespace interleave::game {

/// With its lines where they were. Throws RuleBroken if something that the trial names is gone.
[[nodiscard]] std::string enlarged(const lang::Program& repaired, const level::Trial& trial);

/// With every use of the construct doing nothing, and seeming to succeed. Empty if it has no use
/// that can be taken out, as with a qualifier.
[[nodiscard]] std::optional<lang::Program> without_construct(lang::Program repaired,
                                                             std::string_view construct);

}  // namespace interleave::game
