#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Names that people bring from C's libraries and from other languages, and that ours lacks.
namespace interleave::lang {

/// "files are not supported, so neither is 'fopen'"; empty for a name that is simply unknown.
[[nodiscard]] std::optional<std::string> why_unsupported(std::string_view name);
/// For a function that is only declared.
[[nodiscard]] std::string why_bodiless(std::string_view name);
/// Whether a slide would likely mean something of its own by it, as by `read`.
[[nodiscard]] bool is_common_word(std::string_view name);
/// What a level can write in its place, with the same meaning; empty if nothing is known.
[[nodiscard]] std::string_view advice_on_function(std::string_view name);
/// The same for a class or a keyword of Java.
[[nodiscard]] std::string_view advice_on_java(std::string_view name);
/// Whether a prototype of this name declares the built-in, and not a step that does nothing.
[[nodiscard]] bool prototype_declares_builtin(std::string_view name);

}  // namespace interleave::lang
