#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "lang/parse/input.hpp"

/// The part of a declaration that stands before its names.
namespace interleave::lang::parse {

/// What a declaration says before its names.
struct Prefix {
    ast::Declaration declaration;
    /// Nothing in it named a type.
    bool is_untyped = false;
    bool is_synchronized = false;
};

[[nodiscard]] std::optional<Type> object_named(const Input& in, std::string_view name);
[[nodiscard]] bool at_declaration(const Input& in, std::size_t ahead = 0);
[[nodiscard]] bool at_type_in_brackets(const Input& in);
void skip_attributes(Input& in);
bool parse_modifier(Input& in, Prefix& prefix, Qualifiers& qualifiers);
Prefix parse_prefix(Input& in);

}  // namespace interleave::lang::parse
