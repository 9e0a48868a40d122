#pragma once

#include <string_view>

#include "game/words/primitives/semaphore.hpp"

namespace interleave::game {

template <>
inline std::string_view about<Type::BinarySemaphore>(const lang::Variable& /*object*/) {
    return "One permit at most. Below zero, it shows how many threads sleep in its queue.";
}

template <>
inline CellView picture<Type::BinarySemaphore>(const vm::View& view, vm::Address address,
                                               const lang::Variable& object) {
    return picture<Type::Semaphore>(view, address, object);
}

template <>
inline std::string_view help<OpCode::BinaryWait>(const lang::Variable& object) {
    return help<OpCode::SemaphoreWait>(object);
}

template <>
inline void waiting<OpCode::BinaryWait>(const Run& run, vm::Address address, Wait& wait) {
    waiting<OpCode::SemaphoreWait>(run, address, wait);
}

template <>
inline std::string_view help<OpCode::BinaryTryWait>(const lang::Variable& object) {
    return help<OpCode::SemaphoreTryWait>(object);
}

template <>
inline std::string_view help<OpCode::BinaryTimedWait>(const lang::Variable& object) {
    return help<OpCode::SemaphoreTimedWait>(object);
}

template <>
inline void waiting<OpCode::BinaryTimedWait>(const Run& run, vm::Address address, Wait& wait) {
    waiting<OpCode::SemaphoreTimedWait>(run, address, wait);
}

template <>
inline std::string_view help<OpCode::BinarySignal>(const lang::Variable& /*object*/) {
    return "Wakes a thread that sleeps on {0}, or else sets it to 1. If it is 1 already, the "
           "signal is **lost**.";
}

}  // namespace interleave::game
