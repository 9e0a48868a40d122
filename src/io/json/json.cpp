#include "io/json/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::io {
namespace {

std::string subject_of(const Json& value) {
    return value.key.empty() ? "this" : fmt::format("\"{}\"", value.key);
}

}  // namespace

void Json::fail(const std::string& message, std::string suggestion) const {
    throw lang::SourceError(span, message, std::move(suggestion));
}

void Json::expect(Kind wanted, std::string_view what) const {
    if (kind == wanted) return;
    std::string suggestion = "put it between [ and ]";
    if (wanted == Kind::String) suggestion = "put the text in double quotes";
    if (wanted == Kind::Object) suggestion = R"(write { "key": value })";
    if (wanted == Kind::Bool || wanted == Kind::Integer)
        suggestion = "write it without quotes or a decimal point";
    fail(fmt::format("{} must be {}", subject_of(*this), what), suggestion);
}

bool Json::as_bool() const {
    expect(Kind::Bool, "true or false");
    return number != 0;
}

std::int64_t Json::as_integer(std::int64_t least, std::int64_t most) const {
    expect(Kind::Integer, "a whole number");
    if (number < least || number > most) {
        fail(fmt::format("{} is out of range", subject_of(*this)),
             fmt::format("use {} to {}", least, most));
    }
    return number;
}

const std::string& Json::as_string() const {
    expect(Kind::String, "a string");
    return text;
}

std::string Json::as_text() const {
    if (kind != Kind::Array) expect(Kind::String, "a string, or an array of lines");
    std::string joined = text;
    for (const Json& line : children) {
        if (&line != children.data()) joined += '\n';
        joined += line.as_string();
    }
    return joined;
}

std::size_t Json::as_choice(Names words) const {
    const auto found = std::find(words.begin(), words.end(), lang::lower_case(text));
    return found != words.end() ? static_cast<std::size_t>(found - words.begin()) : as_name(words);
}

std::size_t Json::as_name(Names names) const {
    const std::string given = kind == Kind::Integer ? std::to_string(number) : as_string();
    const auto found = std::find(names.begin(), names.end(), given);
    if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
    fail(fmt::format("unknown value \"{}\"", given),
         lang::did_you_mean(given, names, fmt::format("use one of: {}", fmt::join(names, ", "))));
}

const std::vector<Json>& Json::as_array() const {
    expect(Kind::Array, "an array");
    return children;
}

std::span<const Json> Json::as_list() const {
    return kind == Kind::Array ? children : std::span(this, 1);
}

const std::vector<Json>& Json::as_object() const {
    expect(Kind::Object, "an object");
    return children;
}

void Json::allow_keys(Names keys) const {
    for (const Json& member : as_object()) {
        if (std::find(keys.begin(), keys.end(), member.key) != keys.end()) continue;
        throw lang::SourceError(
            member.key_span, fmt::format("unknown key \"{}\"", member.key),
            lang::did_you_mean(member.key, keys,
                               fmt::format("the keys here are: {}", fmt::join(keys, ", "))));
    }
}

const Json* Json::find(std::string_view wanted) const {
    for (const Json& member : as_object()) {
        if (member.key == wanted) return member.kind == Kind::Null ? nullptr : &member;
    }
    return nullptr;
}

const Json& Json::require(std::string_view wanted) const {
    if (const Json* member = find(wanted)) return *member;
    throw lang::SourceError({span.begin, span.begin + 1},
                            fmt::format("this object has no \"{}\"", wanted),
                            fmt::format("add \"{}\": ...", wanted));
}

std::string Json::text_at(std::string_view wanted) const {
    const Json* member = find(wanted);
    return member != nullptr ? member->as_text() : "";
}

void check_format(const Json& root, int supported) {
    const Json* format = root.find("format");
    if (format == nullptr || format->as_integer(1, INT32_MAX) <= supported) return;
    format->fail(fmt::format("this file is in format {}, from a newer Interleave", format->number),
                 fmt::format("update Interleave; this one reads formats up to {}", supported));
}

std::vector<std::uint32_t> offsets_in_file(const TextFile& file, const Json& string) {
    const std::string& text = file.source.text();
    std::vector<std::uint32_t> offsets;
    std::uint32_t at = string.span.begin + 1;
    while (at + 1 < string.span.end) {
        std::uint32_t raw_bytes = text[at] == '\\' ? 2 : 1;
        std::size_t decoded_bytes = 1;
        if (text[at] == '\\' && text[at + 1] == 'u') {
            unsigned unit = 0;
            std::from_chars(&text[at + 2], &text[at + 6], unit, 16);
            const bool is_pair = unit >= 0xD800 && unit < 0xDC00;
            raw_bytes = is_pair ? 12 : 6;
            decoded_bytes +=
                std::size_t{unit >= 0x80} + std::size_t{unit >= 0x800} + std::size_t{is_pair};
        }
        offsets.insert(offsets.end(), decoded_bytes, at);
        at += raw_bytes;
    }
    offsets.resize(string.text.size() + 1, at);
    return offsets;
}

lang::Span span_in_file(const TextFile& file, const Json& value, lang::Span inner) {
    std::size_t line_start = 0;
    for (const Json& line : value.as_list()) {
        if (inner.begin <= line_start + line.text.size()) {
            const std::vector<std::uint32_t> offsets = offsets_in_file(file, line);
            return {offsets[inner.begin - line_start],
                    offsets[std::min(inner.end - line_start, line.text.size())]};
        }
        line_start += line.text.size() + 1;
    }
    return value.span;
}

}  // namespace interleave::io
