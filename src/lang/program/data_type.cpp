#include "lang/program/data_type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

using Kind = DataType::Kind;

/// C writes a type around its name: `around` is the part so far.
std::string text_around(const DataType& type, const std::string& around) {
    const std::string gap = around.empty() || around.front() == '[' ? "" : " ";
    if (!type.alias.empty()) return type.alias + gap + around;
    const std::string bracketed = around.starts_with('*') ? "(" + around + ")" : around;
    switch (type.kind) {
        case Kind::Void: return "void" + gap + around;
        case Kind::Number: return std::string(type.spelling) + gap + around;
        case Kind::Object: return std::string(name_of(type.primitive)) + gap + around;
        case Kind::Record:
            return fmt::format("{} {}{}{}", type.record->is_union ? "union" : "struct",
                               type.record->tag.empty() ? "{...}" : type.record->tag, gap, around);
        case Kind::Pointer: return text_around(*type.inner, "*" + around);
        case Kind::Array:
            return text_around(
                *type.inner,
                fmt::format("{}[{}]", bracketed, type.length ? std::to_string(*type.length) : ""));
        case Kind::Function: break;
    }
    return text_around(*type.inner, bracketed + (type.parameters.empty() ? "()" : "(...)"));
}

}  // namespace

std::string_view name_of(Scalar scalar) {
    constexpr auto kNames = std::to_array<std::string_view>(
        {"bool", "char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long",
         "unsigned long", "void *", "float", "double"});
    return kNames[index_of(scalar)];
}

bool DataType::is_complete() const {
    if (is(Kind::Array)) return length || variable_length;
    return is(Kind::Record) ? record->is_complete : !is(Kind::Void) && !is(Kind::Function);
}

std::uint32_t DataType::size() const {
    switch (kind) {
        case Kind::Number:
        case Kind::Pointer: return size_of(scalar);
        case Kind::Array: return length.value_or(0) * inner->size();
        case Kind::Record: return record->size;
        case Kind::Object: return kSettingsBytes + 8 * row_of(primitive).words_in_memory;
        default: return 1;
    }
}

std::uint32_t DataType::alignment() const {
    if (is(Kind::Array)) return inner->alignment();
    if (is(Kind::Record)) return record->alignment;
    return std::min(size(), 8U);
}

bool DataType::holds_objects() const {
    const DataType& held = element();
    return held.is(Kind::Object) || (held.is(Kind::Record) && held.record->holds_objects);
}

std::string DataType::text() const {
    return text_around(*this, "");
}

bool compatible(const DataType& a, const DataType& b) {
    if (&a == &b) return true;
    if (a.kind != b.kind) return false;
    switch (a.kind) {
        case Kind::Void: return true;
        case Kind::Number: return a.spelling == b.spelling;
        case Kind::Object: return a.primitive == b.primitive;
        case Kind::Record: return a.record == b.record;
        case Kind::Pointer:
            return a.inner->qualifiers.is_const == b.inner->qualifiers.is_const &&
                   compatible(*a.inner, *b.inner);
        case Kind::Array:
            return (!a.length || !b.length || a.length == b.length) &&
                   compatible(*a.inner, *b.inner);
        case Kind::Function: break;
    }
    // Parameters are compared only by how they are passed, which also keeps this linear.
    const auto alike = [](const DataType* x, const DataType* y) {
        return x->kind == y->kind && x->scalar == y->scalar &&
               (!x->is(Kind::Record) || x->record == y->record);
    };
    return compatible(*a.inner, *b.inner) &&
           (!a.has_prototype || !b.has_prototype ||
            (a.is_variadic == b.is_variadic &&
             std::ranges::equal(a.parameters, b.parameters, alike)));
}

DataTypes::DataTypes() {
    types_.emplace_back();
    for (std::size_t i = 0; i < scalars_.size(); ++i) {
        DataType number;
        number.kind = Kind::Number;
        number.scalar = id_at<Scalar>(i);
        number.primitive = number.scalar == Scalar::Bool ? Type::Bool : Type::Int;
        number.spelling = name_of(number.scalar);
        scalars_[i] =
            number.scalar == Scalar::Pointer ? pointer_to(nothing()) : add(std::move(number));
    }
}

const DataType* DataTypes::add(DataType type) {
    if (type.inner != nullptr) type.height = type.inner->height + 1;
    return &types_.emplace_back(std::move(type));
}

const DataType* DataTypes::of(Type primitive) {
    if (primitive == Type::Void) return nothing();
    if (is_value(primitive)) return of(primitive == Type::Bool ? Scalar::Bool : Scalar::Int);
    DataType object;
    object.kind = Kind::Object;
    object.primitive = primitive;
    return add(std::move(object));
}

const DataType* DataTypes::pointer_to(const DataType* target) {
    DataType pointer;
    pointer.kind = Kind::Pointer;
    pointer.scalar = Scalar::Pointer;
    pointer.primitive = Type::Int;
    pointer.inner = target;
    return add(std::move(pointer));
}

const DataType* DataTypes::array_of(const DataType* element, std::optional<std::uint32_t> length) {
    DataType array;
    array.kind = Kind::Array;
    array.inner = element;
    array.length = length;
    return add(std::move(array));
}

const DataType* DataTypes::qualified(const DataType* type, Qualifiers more) {
    if (more == Qualifiers{}) return type;
    DataType copy = *type;
    if (type->is(Kind::Array)) {
        copy.inner = qualified(type->inner, more);
    } else {
        copy.qualifiers.add(more);
    }
    return add(std::move(copy));
}

const DataType* DataTypes::unqualified(const DataType* type) {
    if (type->qualifiers == Qualifiers{} || type->is(Kind::Object)) return type;
    DataType copy = *type;
    copy.qualifiers = {};
    return add(std::move(copy));
}

}  // namespace interleave::lang
