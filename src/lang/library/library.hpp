#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lang/read/lexer.hpp"

/// The C library, which is written in C under assets/c/library. A program takes in only the
/// declarations that it names.
namespace interleave::lang::library {

/// The tokens of the function, variable or typedef of that name; empty if there is none.
[[nodiscard]] std::span<const Token> declaration_of(std::string_view name);
/// The same for `struct tag`.
[[nodiscard]] std::span<const Token> definition_of_tag(std::string_view tag);
[[nodiscard]] bool has_type(std::string_view name);
[[nodiscard]] bool has_function(std::string_view name);
/// Those that programs may call.
[[nodiscard]] std::vector<std::string_view> function_names();

}  // namespace interleave::lang::library
