#pragma once

#include <string>
#include <string_view>

#include "game/words/cell_view.hpp"
#include "game/words/waits.hpp"

/// From an op code or a type to its words in primitives/; see wording.hpp.
namespace interleave::game {

struct TypeWords {
    std::string_view (*about)(const lang::Variable&) = nullptr;
    CellView (*picture)(const vm::View&, vm::Address, const lang::Variable&) = nullptr;
};

struct OpWords {
    std::string_view (*help)(const lang::Variable&) = nullptr;
    void (*waiting)(const Run&, vm::Address, Wait&) = nullptr;
    std::string (*misuse)(const Run&, const std::string&, const std::string&) = nullptr;
};

/// Only for objects, and the ops on them.
[[nodiscard]] const TypeWords& words_for(lang::Type type);
[[nodiscard]] const OpWords& words_for(lang::OpCode code);

}  // namespace interleave::game
