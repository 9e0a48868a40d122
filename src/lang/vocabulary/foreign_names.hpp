#pragma once

#include <string_view>

/// Functions that people bring from C and its libraries, and that the language does not have.
namespace interleave::lang {

struct ForeignFunction {
    /// Separated by spaces. One that ends in '*' is a prefix.
    std::string_view names;
    /// A step that does nothing is a fair stand-in for it.
    bool is_harmless;
    /// What to write instead, with the same meaning.
    std::string_view advice;
};

/// Null for any other name, our own built-ins included.
[[nodiscard]] const ForeignFunction* foreign_function_named(std::string_view name);
/// Whether a prototype of this name declares the built-in, and not a step that does nothing.
[[nodiscard]] bool prototype_declares_builtin(std::string_view name);

}  // namespace interleave::lang
