#include "io/code_pages.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#ifdef INTERLEAVE_ZIP
#include <iconv.h>

namespace interleave::io {
namespace {

struct ByteRange {
    unsigned char first = 1;
    unsigned char last = 0;

    [[nodiscard]] constexpr bool contains(char byte) const {
        return static_cast<unsigned char>(byte) >= first &&
               static_cast<unsigned char>(byte) <= last;
    }
};

struct CodePage {
    const char* name;
    /// The bytes that start a character of two.
    std::array<ByteRange, 2> leads;
    /// Its everyday letters: the bytes that they start with, and those that they end with.
    std::array<ByteRange, 2> usual_starts;
    ByteRange usual_ends;
};

/// Of those that fit equally well, the first is taken. So each comes before any that it could pass
/// for.
constexpr auto kCodePages = std::to_array<CodePage>({
    {"CP932", {{{0x81, 0x9F}, {0xE0, 0xFC}}}, {{{0x82, 0x83}, {0x88, 0x98}}}, {0x40, 0xFC}},
    {"CP866", {}, {{{0x80, 0xAF}, {0xE0, 0xF1}}}, {0x80, 0xF1}},
    {"CP949", {{{0x81, 0xFE}}}, {{{0xB0, 0xC8}}}, {0xA1, 0xFE}},
    {"CP936", {{{0x81, 0xFE}}}, {{{0xB0, 0xD7}}}, {0xA1, 0xFE}},
    {"CP950", {{{0x81, 0xFE}}}, {{{0xA4, 0xC6}}}, {0x40, 0xFE}},
});

constexpr ByteRange kHigh{0x80, 0xFF};

bool is_in(std::span<const ByteRange> ranges, char byte) {
    return std::ranges::any_of(ranges, [&](ByteRange range) { return range.contains(byte); });
}

std::size_t length_at(const CodePage& page, std::string_view rest) {
    return rest.size() > 1 && is_in(page.leads, rest.front()) ? 2 : 1;
}

/// The bytes in everyday letters, less those in any others. A lone letter among ASCII ones is far
/// more likely to be an accent.
int likelihood(const CodePage& page, std::string_view name) {
    const auto is_latin = [&](std::size_t at) {
        return at < name.size() && ByteRange{'a', 'z'}.contains(static_cast<char>(name[at] | ' '));
    };
    int total = 0;
    bool follows_latin = false;
    bool follows_own = false;
    for (std::size_t at = 0, length = 0; at < name.size(); at += length) {
        length = length_at(page, name.substr(at));
        const bool is_own = kHigh.contains(name[at]);
        const bool is_lone =
            !follows_own && (at + length == name.size() || !kHigh.contains(name[at + length]));
        if (is_own && is_lone && (follows_latin || is_latin(at + length) || length == 1)) {
            total -= 2;
        } else if (is_own) {
            const bool is_usual = is_in(page.usual_starts, name[at]) &&
                                  page.usual_ends.contains(name[at + length - 1]);
            total += static_cast<int>(is_usual ? length : 0) - (is_usual ? 0 : 1);
        }
        follows_latin = is_latin(at);
        follows_own = is_own;
    }
    return total;
}

/// Empty if the name is not in that code page, or the system does not have it.
std::optional<std::string> decoded(const CodePage& page, std::string name) {
    iconv_t converter = iconv_open("UTF-8", page.name);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    std::string text(4 * name.size(), '\0');
    char* from = name.data();
    char* to = text.data();
    std::size_t left = name.size();
    std::size_t room = text.size();
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    return left == 0 ? std::optional(text) : std::nullopt;
}

}  // namespace

std::vector<std::string> from_likely_code_page(std::span<const std::string> names) {
    std::vector<std::string> best;
    std::int64_t to_beat = 0;
    for (const CodePage& page : kCodePages) {
        std::int64_t total = 0;
        for (const std::string& name : names) total += likelihood(page, name);
        std::vector<std::string> texts;
        for (std::size_t i = 0; total > to_beat && i == texts.size() && i < names.size(); ++i) {
            if (std::optional<std::string> text = decoded(page, names[i]))
                texts.push_back(std::move(*text));
        }
        if (texts.size() < names.size()) continue;
        best = std::move(texts);
        to_beat = total;
    }
    return best;
}

}  // namespace interleave::io
#endif
