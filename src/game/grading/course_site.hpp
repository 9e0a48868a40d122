#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace interleave::game {

/// Who handed something in, as far as the name of its file or folder tells.
struct Sender {
    /// `Folder` is an ordinary one, which may be named after anything.
    enum class Source : std::uint8_t { None, Folder, Moodle, Canvas, Blackboard, Brightspace };

    Source source = Source::None;
    /// The same for all that one student handed in.
    std::string key;
    std::string name;
    /// The site's own number or user name for the student.
    std::string id;

    [[nodiscard]] bool is_from_site() const { return source > Source::Folder; }
};

/// If a course site named this file or folder.
[[nodiscard]] std::optional<Sender> sender_in(std::string_view name);

}  // namespace interleave::game
