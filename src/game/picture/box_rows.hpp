#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "game/picture/attention.hpp"

namespace interleave::game {

/// A state to draw, and the one to tell changes from.
struct Moment {
    vm::View now;
    vm::View before;
    const Attention& attention;
};

/// Of a block that exists in `moment.now`, and holds one or more of `type`; null if that is
/// unknown.
[[nodiscard]] std::vector<BoxRow> block_rows(const Moment& moment, const vm::Block& block,
                                             const lang::DataType* type);
/// Of a variable that has no block.
[[nodiscard]] std::vector<BoxRow> variable_rows(const Moment& moment, VariableId variable);

/// As lang::value_text, but a `pthread_t` is the name of its thread, and a `char` is in quotes.
[[nodiscard]] std::string typed_text(const vm::Machine& machine, Word value,
                                     const lang::DataType& type);

}  // namespace interleave::game
