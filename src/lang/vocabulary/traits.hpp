#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include "lang/vocabulary/primitives.hpp"

/// Questions that the rows of primitives.hpp answer, at compile time or at the speed of an array.
namespace interleave::lang {

constexpr std::size_t kTypeCount = table::kPrimitives.size();
constexpr std::size_t kOpCodeCount = index_of(OpCode::End) + 1;

namespace table {

/// Not a constant, and so an error, if a row is missing, repeated or out of order.
inline constexpr auto kOperations = [] {
    std::array<Operation, kOpCodeCount> all{};
    std::array<int, kOpCodeCount> rows{};
    const auto add = [&](const Operation& row) {
        all[index_of(row.code)] = row;
        ++rows[index_of(row.code)];
    };
    for (const Operation& row : kMachineOperations) add(row);
    for (std::size_t i = 0; i < kTypeCount; ++i) {
        if (index_of(kPrimitives[i].type) != i) throw "kPrimitives must be in the order of Type";
        for (const std::optional<Operation>& row : kPrimitives[i].operations) {
            if (row) add(*row);
        }
    }
    for (const int count : rows) {
        if (count != 1) throw "each OpCode needs exactly one row";
    }
    return all;
}();
static_assert(index_of(Type::Monitor) + 1 == kTypeCount,
              "each Type needs a row, with Monitor last");

inline constexpr auto kTraits = [] {
    std::array<Flags<Trait>, kOpCodeCount> all{};
    for (std::size_t i = 0; i < kOpCodeCount; ++i) {
        all[i] = kOperations[i].traits;
        if (kOperations[i].receiver == Receiver::Object) all[i].add(Trait::UsesObject);
    }
    return all;
}();

}  // namespace table

[[nodiscard]] constexpr const Primitive& row_of(Type type) {
    return table::kPrimitives[index_of(type)];
}
[[nodiscard]] constexpr const Operation& row_of(OpCode code) {
    return table::kOperations[index_of(code)];
}
[[nodiscard]] constexpr bool has(Type type, TypeTrait trait) {
    return row_of(type).traits.has(trait);
}
[[nodiscard]] constexpr bool has(OpCode code, Trait trait) {
    return table::kTraits[index_of(code)].has(trait);
}
[[nodiscard]] constexpr bool has_any(OpCode code, Flags<Trait> traits) {
    return table::kTraits[index_of(code)].has_any(traits);
}
/// The type whose operations it has.
[[nodiscard]] constexpr Type family_of(Type type) {
    return row_of(type).like.value_or(type);
}

[[nodiscard]] constexpr bool is_private(OpCode code) {
    return has(code, Trait::Private);
}
[[nodiscard]] constexpr bool reads_memory(OpCode code) {
    return has(code, Trait::Reads);
}
[[nodiscard]] constexpr bool writes_memory(OpCode code) {
    return has(code, Trait::Writes);
}
[[nodiscard]] constexpr bool is_atomic_update(OpCode code) {
    return reads_memory(code) && writes_memory(code);
}
[[nodiscard]] constexpr bool uses_object(OpCode code) {
    return has(code, Trait::UsesObject);
}
/// Whether `Op::target` names a shared variable or object.
[[nodiscard]] constexpr bool has_target(OpCode code) {
    return has_any(code, {Trait::Reads, Trait::Writes, Trait::UsesObject});
}
[[nodiscard]] constexpr bool only_observes(OpCode code) {
    return has(code, Trait::Observes);
}
[[nodiscard]] constexpr bool has_alternative(OpCode code) {
    return has(code, Trait::Branches);
}
[[nodiscard]] constexpr bool may_wait(OpCode code) {
    return has_any(code, {Trait::Blocks, Trait::Sleeps});
}
[[nodiscard]] constexpr bool waits_on_condition(OpCode code) {
    return code == OpCode::ConditionWait || code == OpCode::ConditionTimedWait;
}
[[nodiscard]] constexpr bool enters_section(OpCode code) {
    return code == OpCode::EnterCritical || code == OpCode::EnterReading;
}

/// An array with an entry for each of `Count` values of an enum: `make.operator()<value>()`. Each
/// layer finds its piece of every primitive this way, so one that is missing does not compile.
template <typename Enum, std::size_t Count, typename Make>
[[nodiscard]] constexpr auto table_over(Make make) {
    return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
        return std::array{make.template operator()<id_at<Enum>(Index)>()...};
    }(std::make_index_sequence<Count>());
}

}  // namespace interleave::lang
