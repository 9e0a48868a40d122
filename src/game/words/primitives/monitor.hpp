#pragma once

#include <string_view>

#include "game/words/wording.hpp"

namespace interleave::game {

template <>
inline std::string_view about<Type::Monitor>(const lang::Variable& /*object*/) {
    return "Only one thread at a time runs inside its functions.";
}

template <>
inline CellView picture<Type::Monitor>(const vm::View& view, vm::Address address,
                                       const lang::Variable& object) {
    const vm::ThreadSet inside = vm::tagged(view[address]);
    CellView shown{Figure::Lock,
                   inside.empty() ? "free" : "in use",
                   {{"inside", in_order(inside), true}, {"entry", held_up_at(view, address)}},
                   inside.empty() ? 0 : 1};
    shown.is_implied = true;
    if (object.discipline != lang::Discipline::Mesa) {
        shown.rows.push_back({object.discipline == lang::Discipline::Hoare ? "urgent" : "next",
                              view.queue(vm::queue_at(address))});
    }
    return shown;
}

template <>
inline std::string_view help<OpCode::MonitorEnter>(const lang::Variable& /*object*/) {
    return "Enters {0}. Only one thread is inside at a time; the others cannot step until "
           "it is free.";
}

template <>
inline void waiting<OpCode::MonitorEnter>(const Run& run, vm::Address /*address*/, Wait& wait) {
    wait.phrase = "waits for " + wait.resource + with_holders(run, wait, "held");
}

template <>
inline std::string_view help<OpCode::MonitorLeave>(const lang::Variable& /*object*/) {
    return "Leaves {0}, so that another thread can enter.";
}

}  // namespace interleave::game
