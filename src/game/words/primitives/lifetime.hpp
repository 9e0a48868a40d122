#pragma once

#include <string_view>

#include "game/words/wording.hpp"

namespace interleave::game {

template <>
inline std::string_view help<OpCode::Initialise>(const lang::Variable& /*object*/) {
    return "Sets {0} up afresh. It is an error while a thread holds it or sleeps on it.";
}

template <>
inline std::string_view help<OpCode::Destroy>(const lang::Variable& /*object*/) {
    return "Ends the life of {0}. It is an error while a thread uses it, and so is any use "
           "afterwards.";
}

}  // namespace interleave::game
