#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lang/program/program.hpp"

/// Values and places in addressed memory, in the program's own names.
namespace interleave::lang {

/// "3", "true", "0.5", "NULL", "&purses[1]", "\"tick\"".
[[nodiscard]] std::string value_text(const Program& program, Word value, Scalar scalar);

/// An enum is a number with a record: its members are the enumerators, and their offsets the
/// values.
[[nodiscard]] inline bool is_enum(const DataType& type) {
    return type.is(DataType::Kind::Number) && type.record != nullptr;
}
/// The enumerator, if `type` or its element is an enum that has one of that value; else as above.
/// `type` may be null.
[[nodiscard]] std::string value_text(const Program& program, Word value, Scalar scalar,
                                     const DataType* type);

/// "total", "main's i", "add[0]'s node#1".
[[nodiscard]] std::string block_name(const Program& program, BlockId block);

/// The number, pointer or object that a byte of a block is in.
struct Leaf {
    /// "purses[1].coins"
    std::string name;
    /// Null where the code gives the block no type.
    const DataType* type = nullptr;
};
[[nodiscard]] Leaf leaf_at(const Program& program, BlockId block, std::uint32_t offset);

/// The same for a part of something else; `is_whole` stops at the largest part that starts there.
[[nodiscard]] std::string part_name(std::string name, const DataType& type, std::uint32_t offset,
                                    bool is_whole);

/// In double quotes, with C's escapes.
[[nodiscard]] std::string quoted(std::string_view bytes);

}  // namespace interleave::lang
