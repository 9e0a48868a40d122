#pragma once

#include <cstdint>

#include "lang/lower/draft.hpp"

/// Reading and writing targets: slots, named variables, and what pointers point to.
namespace interleave::lang::lower {

[[nodiscard]] Target target_at(const Draft& draft, Operand pointer, std::uint32_t offset,
                               const DataType* type, Span span);
Place place_of(Draft& draft, const Target& target);
Operand address_of(Draft& draft, const Target& target);
Operand load(Draft& draft, const Target& source);
void store(Draft& draft, const Target& target, Operand value, Span span);
/// With no source, it writes zeros.
void copy(Draft& draft, const Target& to, const Target* from, Span span);

}  // namespace interleave::lang::lower
