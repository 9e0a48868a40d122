#include "io/json/strict_json.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace interleave::io {
namespace {

constexpr std::size_t kNone = std::string::npos;

bool is_curly_quote(std::string_view rest) {
    return rest.starts_with("\u201C") || rest.starts_with("\u201D");
}

/// A curly quote inside a string is text, unless what follows shows that it ends the string.
bool ends_a_value(std::string_view rest) {
    const std::size_t next = rest.find_first_not_of(" \t");
    return next == kNone || std::string_view(",:]}\n").find(rest[next]) != kNone;
}

/// `at` is just inside a string; gives the offset just past it.
std::size_t pass_string(std::string& text, std::size_t at, bool opened_curly) {
    for (; at < text.size() && text[at] != '"' && text[at] != '\n'; ++at) {
        const std::string_view rest = std::string_view(text).substr(at);
        if (opened_curly && is_curly_quote(rest) && ends_a_value(rest.substr(3))) {
            text.replace(at, 3, "\"  ");
            break;
        }
        if (text[at] == '\t') text[at] = kTabStandIn;
        if (text[at] == '\\') ++at;
    }
    return at + 1;
}

/// The length of a comment or unusual space at the start of `rest`, or 0.
std::size_t ignorable_length(std::string_view rest) {
    if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
    if (rest.starts_with("/*")) {
        const std::size_t close = rest.find("*/", 2);
        return close == kNone ? rest.size() : close + 2;
    }
    for (const std::string_view blank : {"\u00A0", "\u202F", "\u200B", "\uFEFF", "\x1A"}) {
        if (rest.starts_with(blank)) return blank.size();
    }
    return 0;
}

}  // namespace

std::string to_strict_json(std::string text) {
    std::size_t last_comma = kNone;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = std::string_view(text).substr(at);
        const char c = rest.front();
        if (const std::size_t length = ignorable_length(rest); length > 0) {
            text.replace(at, length, length, ' ');
            at += length;
            continue;
        }
        if ((c == ']' || c == '}') && last_comma != kNone) text[last_comma] = ' ';
        if (c != ' ' && c != '\t' && c != '\n') last_comma = c == ',' ? at : kNone;
        if (is_curly_quote(rest)) {
            text.replace(at, 3, "  \"");
            at = pass_string(text, at + 3, true);
        } else {
            at = c == '"' ? pass_string(text, at + 1, false) : at + 1;
        }
    }
    return text;
}

}  // namespace interleave::io
