#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

/// What a file is, by its bytes and never by its name.
namespace interleave::game {

/// A `head` is this much of a file's start, or all of a shorter one.
constexpr std::size_t kHeadBytes = 4096;

/// "a picture", "empty"; or "" if it is nothing well known.
[[nodiscard]] std::string describe_content(std::string_view head);
/// An archive that is not a zip.
[[nodiscard]] bool is_other_archive(std::string_view head);
/// In any encoding. Only then is the rest worth reading.
[[nodiscard]] bool may_be_json(std::string_view head);

/// Nothing, unless the bytes are a hand-in; "" if it is too damaged to give a name.
[[nodiscard]] std::optional<std::string> name_in_hand_in(std::string_view bytes);
/// Blackboard adds a receipt to each attempt, and only there gives the student's name.
[[nodiscard]] std::string name_on_receipt(std::string_view head);

}  // namespace interleave::game
