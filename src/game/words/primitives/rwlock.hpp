#pragma once

#include <iterator>
#include <string_view>
#include <vector>

#include "game/words/wording.hpp"
#include "vm/primitives/rwlock.hpp"

namespace interleave::game {

template <>
inline std::string_view about<Type::RwLock>(const lang::Variable& /*object*/) {
    return "Held by any number of readers, or by one writer.";
}

template <>
inline CellView picture<Type::RwLock>(const vm::View& view, vm::Address address,
                                      const lang::Variable& /*object*/) {
    const vm::ThreadSet writer = vm::rwlock::writer(view, address);
    const vm::ThreadSet readers = vm::rwlock::readers(view, address);
    const std::vector<ThreadId> holders = in_order(writer | readers);
    CellView shown{Figure::Lock,
                   writer.empty() ? (readers.empty() ? "free" : "read") : "write",
                   {{"held by", holders, true}, {"waiting", held_up_at(view, address)}},
                   std::ssize(holders)};
    shown.is_implied = holders.empty();
    return shown;
}

template <>
inline std::string_view help<OpCode::ReadLock>(const lang::Variable& /*object*/) {
    return "Takes {0} for reading. Readers share it, but not with a writer.";
}

template <>
inline void waiting<OpCode::ReadLock>(const Run& run, vm::Address /*address*/, Wait& wait) {
    wait.phrase = "waits for " + wait.resource + with_holders(run, wait, "held");
}

template <>
inline std::string_view help<OpCode::ReadUnlock>(const lang::Variable& /*object*/) {
    return "Gives up this thread's hold on {0}.";
}

template <>
inline std::string_view help<OpCode::WriteLock>(const lang::Variable& /*object*/) {
    return "Takes {0} for writing. Nobody else may hold it: not even this thread, as a "
           "reader.";
}

template <>
inline void waiting<OpCode::WriteLock>(const Run& run, vm::Address /*address*/, Wait& wait) {
    wait.phrase = "waits for " + wait.resource + with_holders(run, wait, "held");
}

template <>
inline std::string_view help<OpCode::WriteUnlock>(const lang::Variable& object) {
    return help<OpCode::ReadUnlock>(object);
}

template <>
inline std::string_view help<OpCode::EitherUnlock>(const lang::Variable& object) {
    return help<OpCode::ReadUnlock>(object);
}

template <>
inline std::string_view help<OpCode::TryReadLock>(const lang::Variable& /*object*/) {
    return "Takes {0} for reading if no writer holds it. Otherwise fails, without waiting.";
}

template <>
inline std::string_view help<OpCode::TryWriteLock>(const lang::Variable& /*object*/) {
    return "Takes {0} for writing if nobody holds it. Otherwise fails, without waiting.";
}

}  // namespace interleave::game
