#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace interleave::game {

/// Without punctuation, capitals or Latin accents, which sites and students each treat their own
/// way.
[[nodiscard]] std::vector<std::string> name_words(std::string_view name);
/// The same in whatever order the words come. Empty if there are none.
[[nodiscard]] std::string name_key(std::string_view name);
/// The key, and the words run together from each in turn, as Canvas writes the surname first.
[[nodiscard]] std::vector<std::string> name_spellings(std::string_view name);
[[nodiscard]] bool is_same_name(std::string_view one, std::string_view other);

}  // namespace interleave::game
