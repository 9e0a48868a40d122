#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// Small pieces of English for messages.
namespace interleave::lang {

/// 1,234,567
[[nodiscard]] std::string grouped(std::uint64_t number);
/// "1 step", "2 steps", "3 switches".
[[nodiscard]] std::string counted(std::uint64_t number, std::string_view noun);
/// "a", "a and b", "a, b and c".
[[nodiscard]] std::string listed(const std::vector<std::string>& items,
                                 std::string_view conjunction = "and");
[[nodiscard]] std::string capitalised(std::string text);
/// Takes the first word off a list of them, separated by spaces.
std::string_view take_word(std::string_view& list);
/// Whether such a list has the word.
[[nodiscard]] bool lists(std::string_view list, std::string_view word);
/// Of ASCII letters alone, whatever the locale.
[[nodiscard]] std::string lower_case(std::string text);
/// In the most fitting unit, from nanoseconds to seconds.
[[nodiscard]] std::string duration_text(double seconds);
/// Never rounds a rare event to 0 %, nor a nearly certain one to 100 %.
[[nodiscard]] std::string percent_text(std::uint64_t part, std::uint64_t whole);

}  // namespace interleave::lang
