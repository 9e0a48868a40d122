#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace interleave {

/// Holds any one number or pointer; see lang::Scalar.
using Word = std::int64_t;

enum class ThreadId : std::uint8_t {};
enum class VariableId : std::uint32_t {};

template <typename Id>
    requires std::is_enum_v<Id>
constexpr std::size_t index_of(Id id) {
    return static_cast<std::size_t>(id);
}

template <typename Id>
    requires std::is_enum_v<Id>
constexpr Id id_at(std::size_t index) {
    return static_cast<Id>(index);
}

}  // namespace interleave
