#pragma once

#include <cstdint>

namespace interleave::lang {

enum class Type : std::uint8_t {
    Void,
    Int,
    Bool,
    Mutex,
    RecursiveMutex,
    Spinlock,
    Semaphore,
    Condition,
    RwLock,
    Barrier,
    Event,
    Latch,
    Channel,
    Queue,
    Monitor,
};

[[nodiscard]] constexpr bool is_value(Type type) {
    return type == Type::Int || type == Type::Bool;
}
[[nodiscard]] constexpr bool is_object(Type type) {
    return type >= Type::Mutex;
}
[[nodiscard]] constexpr bool is_lock(Type type) {
    return type == Type::Mutex || type == Type::RecursiveMutex || type == Type::Spinlock;
}

/// Who has a monitor after `signal`.
enum class Discipline : std::uint8_t { Mesa, Hoare, Hansen };

/// The words that may stand before a type.
struct Qualifiers {
    bool is_const = false;
    bool is_volatile = false;
    bool weak = false;
    bool fifo = false;
    bool inheriting = false;

    bool operator==(const Qualifiers&) const = default;
};

}  // namespace interleave::lang
