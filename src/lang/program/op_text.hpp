#pragma once

#include <cstddef>
#include <string>

#include "lang/program/program.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::lang {

/// A micro-op as the player sees it: `r1 = count`.
[[nodiscard]] std::string op_text(const Program& program, const Routine& routine, const Op& op);

[[nodiscard]] std::string operand_text(const Program& program, const Routine& routine,
                                       const Operand& operand);
[[nodiscard]] std::string place_text(const Program& program, const Routine& routine,
                                     const Place& place);

/// "the critical section", or "section db".
[[nodiscard]] std::string section_text(const Program& program, std::size_t section);

}  // namespace interleave::lang
