#include "game/grading/course_site.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using Source = Sender::Source;
constexpr std::size_t kNowhere = std::string_view::npos;

bool is_number(std::string_view text, std::size_t least_digits = 1) {
    return text.size() >= least_digits && text.find_first_not_of("0123456789") == kNowhere;
}

std::vector<std::string> split(std::string_view text, std::string_view separator) {
    std::vector<std::string> parts;
    for (std::size_t at = text.find(separator); at != kNowhere; at = text.find(separator)) {
        parts.emplace_back(text.substr(0, at));
        text.remove_prefix(at + separator.size());
    }
    parts.emplace_back(text);
    return parts;
}

/// "Student A_123_assignsubmission_file", a folder or the start of a file's name.
std::optional<Sender> moodle(std::string_view text) {
    const std::size_t end = text.find("_assignsubmission_");
    if (end == kNowhere) return std::nullopt;
    const std::string key(text.substr(0, end));
    const std::size_t last = key.rfind('_');
    if (last == kNowhere || !is_number(key.substr(last + 1)))
        return Sender{Source::Moodle, key, key, {}};
    const std::string name = key.substr(0, last);
    // With anonymous submissions, everyone has this name.
    return Sender{Source::Moodle, key, name == "Participant" ? key : name, key.substr(last + 1)};
}

/// "Week 1_username_attempt_2026-01-31-02-51-33_FILE".
std::optional<Sender> blackboard(std::string_view text) {
    constexpr std::string_view kMark = "_attempt_";
    const std::size_t end = text.find(kMark);
    if (end == kNowhere) return std::nullopt;
    const std::vector<std::string> time = split(text.substr(end + kMark.size()), "-");
    if (time.size() < 6 || !is_number(time[0], 4)) return std::nullopt;
    const std::string key(text.substr(0, end));
    const std::string user = key.substr(key.rfind('_') + 1);
    return Sender{Source::Blackboard, key, user, user};
}

/// "123-456 - Student A - Jan 31, 2026 251 PM", a folder or the start of a file's name.
std::optional<Sender> brightspace(std::string_view text) {
    const std::vector<std::string> parts = split(text, " - ");
    const std::vector<std::string> ids = split(parts[0], "-");
    if (parts.size() < 3 || ids.size() != 2 || !is_number(ids[0], 3) || !is_number(ids[1], 3))
        return std::nullopt;
    return Sender{Source::Brightspace, parts[0] + parts[1], parts[1], ids[0]};
}

/// "lastfirst_123_4567_FILE", with "LATE" before the numbers if it was; or
/// "lastfirst_123_text.html".
std::optional<Sender> canvas(std::string_view text) {
    std::vector<std::string> parts = split(text, "_");
    if (parts.size() > 1 && lang::lower_case(parts[1]) == "late") parts.erase(parts.begin() + 1);
    if (parts.size() < 3 || parts[0] != lang::lower_case(parts[0]) || !is_number(parts[1], 2))
        return std::nullopt;
    const bool is_file = parts.size() > 3 && is_number(parts[2], 3);
    if (!is_file && parts[2] != "text.html" && parts[2] != "link.html") return std::nullopt;
    return Sender{Source::Canvas, parts[0] + "_" + parts[1], parts[0], parts[1]};
}

}  // namespace

std::optional<Sender> sender_in(std::string_view name) {
    for (const auto site : {moodle, blackboard, brightspace, canvas}) {
        if (std::optional<Sender> sender = site(name)) return sender;
    }
    return std::nullopt;
}

}  // namespace interleave::game
