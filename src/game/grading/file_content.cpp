#include "game/grading/file_content.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "game/grading/grade.hpp"
#include "io/json/json.hpp"
#include "io/text_file.hpp"

namespace interleave::game {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::size_t offset;
    std::string_view bytes;
    std::string_view description;
};

constexpr auto kSignatures = std::to_array<Signature>({
    {0, "\x89PNG", "a picture"},
    {0, "\xFF\xD8\xFF", "a picture"},
    {0, "GIF8", "a picture"},
    {8, "WEBP", "a picture"},
    {4, "ftyp", "a picture or a video"},
    {0, "%PDF", "a PDF"},
    {0, "{\\rtf", "rich text"},
    {0, "\xD0\xCF\x11\xE0", "an office document"},
    {0, "L\0\0\0\x01\x14"sv, "a shortcut"},
    {0, "<!DOCTYPE html", "a web page"},
    {0, "<html", "a web page"},
    {0, "Rar!\x1A", "a RAR archive"},
    {0, "7z\xBC\xAF", "a 7z archive"},
    {0, "\x1F\x8B", "a gzip archive"},
    {1, "7zXZ", "an xz archive"},
    {257, "ustar", "a tar archive"},
});

/// Of text that does not parse. The zeros are those of UTF-16 or UTF-32.
bool has_keys_of_hand_in(std::string text) {
    std::erase(text, '\0');
    const auto has = [&](std::string_view key) { return text.find(key) != std::string::npos; };
    return has("\"name\"") && (has("\"format\"") || has("\"levels\""));
}

}  // namespace

std::string describe_content(std::string_view head) {
    if (head.empty()) return "empty";
    for (const Signature& each : kSignatures) {
        if (head.size() > each.offset && head.substr(each.offset).starts_with(each.bytes))
            return std::string(each.description);
    }
    return {};
}

bool is_other_archive(std::string_view head) {
    return describe_content(head).ends_with("archive");
}

bool may_be_json(std::string_view head) {
    const std::size_t first = head.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
    return describe_content(head).empty() &&
           (first == std::string_view::npos || head[first] == '{' || head[first] == '/');
}

std::optional<std::string> name_in_hand_in(std::string_view bytes) {
    try {
        const io::Json root = io::parse_json(io::decode_text("", bytes));
        if (root.kind != io::Json::Kind::Object) return std::nullopt;
        const io::Json* name = root.find("name");
        const io::Json* levels = root.find("levels");
        // A pack has a list of levels; a player's progress has no name.
        const bool has_levels = levels != nullptr && levels->kind == io::Json::Kind::Object;
        if (name != nullptr && (has_levels || root.find("format") != nullptr))
            return shortened(name->text);
        if (has_levels && root.find("pack") != nullptr) return "";
        return std::nullopt;
    } catch (const std::runtime_error&) {
        if (has_keys_of_hand_in(std::string(bytes))) return "";
        return std::nullopt;
    }
}

std::string name_on_receipt(std::string_view head) {
    constexpr std::string_view kLabel = "Name: ";
    if (head.starts_with("\uFEFF")) head.remove_prefix(3);
    if (!head.starts_with(kLabel) || head.find("\nAssignment: ") == std::string_view::npos)
        return {};
    const std::string_view line = head.substr(kLabel.size(), head.find('\n') - kLabel.size());
    return shortened(std::string(line.substr(0, line.rfind(" ("))));
}

}  // namespace interleave::game
