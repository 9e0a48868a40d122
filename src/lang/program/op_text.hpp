#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "lang/program/program.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::lang {

/// A micro-op as the player sees it: `r1 = count`.
[[nodiscard]] std::string op_text(const Program& program, const Routine& routine, const Op& op);

[[nodiscard]] std::string operand_text(const Program& program, const Routine& routine,
                                       const Operand& operand);
[[nodiscard]] std::string place_text(const Program& program, const Routine& routine,
                                     const Place& place);

/// What the library leaves to the scheduler, where that is no number for the program to see.
struct LibraryChoice {
    /// "where the clock stands"
    std::string_view topic;
    std::array<std::string_view, 2> options;
};

/// Empty unless the op is the library's `__choose("topic|one|other")`.
[[nodiscard]] std::optional<LibraryChoice> library_choice(const Program& program, const Op& op);

/// "the critical section", or "section db".
[[nodiscard]] std::string section_text(const Program& program, std::size_t section);

/// What `op` takes one of its operands to be a value of, to go by the variable that it is read
/// from, stored in or compared with. Null if there is none.
[[nodiscard]] const DataType* type_in(const Program& program, const Routine& routine, const Op& op,
                                      const Operand& operand);

}  // namespace interleave::lang
