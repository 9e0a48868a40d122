#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/scalar.hpp"
#include "lang/vocabulary/types.hpp"

namespace interleave::lang {

struct DataType;

struct Member {
    /// Empty for a struct or union whose own members count as the outer one's.
    std::string name;
    const DataType* type = nullptr;
    std::uint32_t offset = 0;
};

/// A struct or a union.
struct Record {
    std::string tag;
    bool is_union = false;
    bool is_complete = false;
    bool holds_objects = false;
    int height = 0;
    std::vector<Member> members;
    std::uint32_t size = 0;
    std::uint32_t alignment = 1;
};

/// Stands for the length of one variable-length array.
enum class LengthId : std::uint32_t {};

/// A type as C has them, with synchronisation objects as one more kind.
struct DataType {
    enum class Kind : std::uint8_t { Void, Number, Pointer, Array, Record, Function, Object };

    Kind kind = Kind::Void;
    Scalar scalar = Scalar::Int;
    /// Int or Bool for a number or pointer, the kind of an object, else Void.
    Type primitive = Type::Void;
    Qualifiers qualifiers;
    /// What is pointed to, the element, or the result.
    const DataType* inner = nullptr;
    std::optional<std::uint32_t> length;
    std::optional<LengthId> variable_length;
    const Record* record = nullptr;
    std::vector<const DataType*> parameters;
    bool is_variadic = false;
    /// False for `()`.
    bool has_prototype = true;
    /// Tells `long long` from `long`, and `signed char` from `char`.
    std::string_view spelling;
    /// The typedef that it was named by.
    std::string alias;
    /// How many arrays, pointers and records deep it is.
    int height = 0;

    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
    [[nodiscard]] bool is_scalar() const { return is(Kind::Number) || is(Kind::Pointer); }
    [[nodiscard]] bool is_integer() const { return is(Kind::Number) && lang::is_integer(scalar); }
    [[nodiscard]] bool is_aggregate() const { return is(Kind::Array) || is(Kind::Record); }
    /// Its size is known only as it runs.
    [[nodiscard]] bool is_variable() const {
        return is(Kind::Array) && (variable_length || inner->is_variable());
    }
    [[nodiscard]] bool is_complete() const;
    /// In bytes; 1 for void and functions, as in GCC, and 0 if it is not known.
    [[nodiscard]] std::uint32_t size() const;
    [[nodiscard]] std::uint32_t alignment() const;
    /// Itself, or what an array of any rank holds.
    [[nodiscard]] const DataType& element() const {
        return is(Kind::Array) ? inner->element() : *this;
    }
    [[nodiscard]] bool holds_objects() const;
    /// As C would write it: "struct node *", "int[3]".
    [[nodiscard]] std::string text() const;
};

/// Whether they are the same type, the outermost qualifiers aside.
[[nodiscard]] bool compatible(const DataType& a, const DataType& b);

/// An object in addressed memory has one word of settings, and then its own.
constexpr std::uint32_t kSettingsBytes = 8;

/// Where in such an object the number that it starts with goes. A size, or a kind of mutex, is a
/// setting.
[[nodiscard]] constexpr std::uint32_t start_offset(Type object) {
    return has(object, TypeTrait::Sized) || is_lock(object) ? 0 : kSettingsBytes;
}

/// Owns the types of a program. They never move.
class DataTypes {
public:
    DataTypes();
    DataTypes(const DataTypes&) = delete;
    DataTypes& operator=(const DataTypes&) = delete;

    [[nodiscard]] const DataType* nothing() const { return &types_.front(); }
    /// Pointer gives `void *`.
    [[nodiscard]] const DataType* of(Scalar scalar) const { return scalars_[index_of(scalar)]; }
    const DataType* of(Type primitive);
    const DataType* add(DataType type);
    const DataType* pointer_to(const DataType* target);
    const DataType* array_of(const DataType* element, std::optional<std::uint32_t> length);
    /// An array's elements take the qualifiers.
    const DataType* qualified(const DataType* type, Qualifiers more);
    const DataType* unqualified(const DataType* type);
    Record& new_record() { return records_.emplace_back(); }

private:
    std::deque<DataType> types_;
    std::deque<Record> records_;
    std::array<const DataType*, index_of(Scalar::Double) + 1> scalars_{};
};

[[nodiscard]] std::string_view name_of(Scalar scalar);

}  // namespace interleave::lang
