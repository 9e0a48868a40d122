#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lang/vocabulary/types.hpp"

/// Every name that the language knows, under each spelling that textbooks use for it.
namespace interleave::lang {

[[nodiscard]] std::vector<const Operation*> builtins_named(std::string_view name);
/// In any letter case, with or without underscores.
[[nodiscard]] std::vector<const Operation*> builtins_named_loosely(std::string_view name);
[[nodiscard]] std::vector<std::string_view> builtin_names();
/// Our names for the operations on a type.
[[nodiscard]] std::vector<std::string_view> operations_on(Type type);
/// The type in whose row it stands; Int if it works on no object.
[[nodiscard]] Type owner_of(const Operation& operation);
/// What stands before the brackets when the micro-op is printed.
[[nodiscard]] std::string_view verb_of(OpCode code);

[[nodiscard]] std::optional<Type> type_named(std::string_view name);
/// Also with a capital letter, and as Java names locks.
[[nodiscard]] std::optional<Type> type_named_loosely(std::string_view name);
/// A lock that can be waited on.
[[nodiscard]] bool is_java_object(std::string_view name);
[[nodiscard]] std::string_view name_of(Type type);
[[nodiscard]] std::vector<std::string_view> type_names();

[[nodiscard]] std::optional<bool> truth_named(std::string_view name);
/// `static` and the like.
[[nodiscard]] bool is_ignored_prefix(std::string_view name);
[[nodiscard]] bool is_object_initializer(std::string_view name);
[[nodiscard]] bool is_c_keyword(std::string_view name);
[[nodiscard]] std::vector<std::string_view> c_keywords();
/// Words that cannot name anything in a level.
[[nodiscard]] bool is_reserved(std::string_view name);
/// Words that have a meaning only in their place, such as `thread` and `critical`.
[[nodiscard]] bool is_contextual_keyword(std::string_view name);

}  // namespace interleave::lang
