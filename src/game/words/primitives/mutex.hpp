#pragma once

#include <fmt/format.h>

#include <string_view>

#include "game/words/wording.hpp"
#include "vm/primitives/mutex.hpp"

namespace interleave::game {

template <>
inline std::string_view about<Type::Mutex>(const lang::Variable& object) {
    if (object.type == Type::RecursiveMutex)
        return "A lock that its owner may take again. It is free once released as many times.";
    if (object.type == Type::Spinlock)
        return "A lock whose waiters do not sleep: each of their steps is another try.";
    return "A lock with one owner at a time. There is no queue: once it is free, whoever "
           "steps first gets it.";
}

template <>
inline CellView picture<Type::Mutex>(const vm::View& view, vm::Address address,
                                     const lang::Variable& object) {
    const vm::ThreadSet owner = vm::mutex::owner(view, address);
    CellView shown{
        Figure::Lock,
        owner.empty() ? "free" : "held",
        {{"owner", in_order(owner), true},
         {object.type == Type::Spinlock ? "spinning" : "waiting", held_up_at(view, address)}},
        owner.empty() ? 0 : 1};
    shown.is_implied = object.type != Type::RecursiveMutex || owner.empty();
    if (!shown.is_implied) shown.value += fmt::format(" \u00D7{}", vm::mutex::depth(view, address));
    return shown;
}

template <>
inline std::string_view help<OpCode::Lock>(const lang::Variable& object) {
    if (object.type == Type::Spinlock)
        return "Tries to take {0}. If it is held, the try fails, and the thread's next step is "
               "another try.";
    if (object.type == Type::RecursiveMutex)
        return "Takes {0}. Its owner may take it again; any other thread cannot step until it is "
               "free.";
    return "Takes {0}. While it is held, even by this thread, the thread cannot step. There is no "
           "queue: whoever steps first gets it.";
}

template <>
inline void waiting<OpCode::Lock>(const Run& run, vm::Address /*address*/, Wait& wait) {
    wait.phrase = (spins_on(run.view(), wait.thread).empty() ? "waits for " : "spins on ") +
                  wait.resource + with_holders(run, wait, "held");
}

template <>
inline std::string_view help<OpCode::TryLock>(const lang::Variable& /*object*/) {
    return "Takes {0} if it is free, and gives true. Otherwise gives false, without "
           "waiting.";
}

template <>
inline std::string_view help<OpCode::Unlock>(const lang::Variable& /*object*/) {
    return "Releases {0}. Only its owner may.";
}

template <>
inline std::string_view help<OpCode::Relock>(const lang::Variable& /*object*/) {
    return "After waking, takes {0} again. Another thread may get in first, and change "
           "things.";
}

template <>
inline void waiting<OpCode::Relock>(const Run& run, vm::Address /*address*/, Wait& wait) {
    wait.phrase = "waits for " + wait.resource + with_holders(run, wait, "held");
}

}  // namespace interleave::game
