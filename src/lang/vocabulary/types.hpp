#pragma once

#include <cstdint>

#include "lang/vocabulary/traits.hpp"

namespace interleave::lang {

[[nodiscard]] constexpr bool is_value(Type type) {
    return type == Type::Int || type == Type::Bool;
}
[[nodiscard]] constexpr bool is_object(Type type) {
    return type >= Type::Mutex;
}
[[nodiscard]] constexpr bool is_lock(Type type) {
    return family_of(type) == Type::Mutex;
}

/// Who has a monitor after `signal`.
enum class Discipline : std::uint8_t { Mesa, Hoare, Hansen };

/// The words that may stand before a type.
struct Qualifiers {
    bool is_const = false;
    bool is_volatile = false;
    bool is_atomic = false;
    bool weak = false;
    bool fifo = false;
    bool inheriting = false;

    void add(Qualifiers more) {
        *this = {is_const || more.is_const,   is_volatile || more.is_volatile,
                 is_atomic || more.is_atomic, weak || more.weak,
                 fifo || more.fifo,           inheriting || more.inheriting};
    }
    bool operator==(const Qualifiers&) const = default;
};

}  // namespace interleave::lang
