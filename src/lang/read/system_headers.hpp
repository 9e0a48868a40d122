#pragma once

#include <map>
#include <string>
#include <string_view>

namespace interleave::lang {

/// The text of each built-in header, by the name that `#include` uses.
[[nodiscard]] const std::map<std::string_view, std::string>& system_headers();
/// The definitions that are read before any file.
[[nodiscard]] std::string_view predefined_macros();

/// What to do about a header that is neither built in nor among the user's files.
[[nodiscard]] std::string advice_on_missing_header(std::string_view name);

}  // namespace interleave::lang
