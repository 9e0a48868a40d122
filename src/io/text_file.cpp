#include "io/text_file.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <system_error>
#include <utility>
#include <vector>

#include "io/platform/platform.hpp"

namespace interleave::io {
namespace {

using namespace std::string_view_literals;

constexpr const char* kSaveAsUtf8 = "save it again, choosing UTF-8 as the encoding";

/// Bytes 0x80 to 0x9F, where it differs from Unicode. The five that it leaves unused stay as they
/// are.
constexpr std::u16string_view kWindows1252 =
    u"\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F"
    u"\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E\u0178";

char32_t from_windows_1252(char high_byte) {
    const auto byte = static_cast<unsigned char>(high_byte);
    return byte < 0xA0 ? char32_t{kWindows1252[byte - 0x80U]} : char32_t{byte};
}

std::string from_utf16(const std::string& name, std::string_view bytes, bool big_endian) {
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
        const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
        units += static_cast<char16_t>(high << 8U | low);
    }
    try {
        if (bytes.size() % 2 == 0) return utf8::utf16to8(units);
    } catch (const utf8::exception&) {  // NOLINT(bugprone-empty-catch)
        // Reported below, with the odd length.
    }
    throw InputError(name, "the file looks like UTF-16, but is damaged or is not text",
                     kSaveAsUtf8);
}

std::string to_utf8_bytes(const std::string& name, std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        throw InputError(name, "the file is UTF-32", kSaveAsUtf8);
    }
    if (bytes.starts_with("\xFF\xFE")) return from_utf16(name, bytes, false);
    if (bytes.starts_with("\xFE\xFF")) return from_utf16(name, bytes, true);
    // Without a mark, UTF-16 shows by the zero half of its first, ASCII, character.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return from_utf16(name, bytes, bytes[0] == '\0');
    return std::string(bytes);
}

std::string with_plain_line_ends(std::string_view text) {
    while (text.starts_with("\uFEFF")) text.remove_prefix(3);
    std::string plain;
    plain.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r') {
            plain += text[i];
        } else if (i + 1 == text.size() || text[i + 1] != '\n') {
            plain += '\n';
        }
    }
    return plain;
}

}  // namespace

std::filesystem::path path_from(std::string_view utf8) {
    return {std::u8string(utf8.begin(), utf8.end())};
}

std::string to_utf8(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

TextFile decode_text(std::string name, std::string_view bytes) {
    std::string text = with_plain_line_ends(to_utf8_bytes(name, bytes));
    if (text.find('\0') != std::string::npos) {
        throw InputError(name, "this is not a text file", "save it as plain text, in UTF-8");
    }
    std::string decoded;
    std::vector<std::uint32_t> guessed;
    for (auto at = text.begin(); at != text.end();) {
        const auto invalid = utf8::find_invalid(at, text.end());
        decoded.append(at, invalid);
        if (invalid == text.end()) break;
        guessed.push_back(static_cast<std::uint32_t>(decoded.size()));
        utf8::append(from_windows_1252(*invalid), std::back_inserter(decoded));
        at = invalid + 1;
    }
    return {std::move(name), lang::Source(std::move(decoded)), std::move(guessed)};
}

void refuse_guesses_outside(const TextFile& file,
                            const std::function<bool(std::uint32_t)>& is_comment) {
    const auto bad = std::find_if_not(file.guessed.begin(), file.guessed.end(), is_comment);
    if (bad == file.guessed.end()) return;
    auto character = file.source.text().begin() + *bad;
    const char32_t read_as = utf8::unchecked::next(character);
    const std::size_t place = kWindows1252.find(static_cast<char16_t>(read_as));
    throw lang::SourceError(
        {*bad, *bad + 1},
        fmt::format("byte 0x{:02X} is not UTF-8; the file is probably in a legacy code page such "
                    "as Windows-1252",
                    place == std::u16string_view::npos ? std::size_t{read_as} : 0x80 + place),
        kSaveAsUtf8);
}

Diagnostic note_on_guesses(const TextFile& file) {
    Diagnostic note = locate(file, {{file.guessed.front(), file.guessed.front() + 1},
                                    "a comment is not in UTF-8, and was read as Windows-1252; the "
                                    "program is the same either way",
                                    "if it looks wrong, save the file again as UTF-8"});
    note.severity = Severity::Note;
    return note;
}

TextFile read_text_file(const std::filesystem::path& path) {
    const std::string name = to_utf8(path);
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
        throw InputError(name, "this is a folder", "name a file in it");
    std::ifstream stream(path, std::ios::binary);
    if (!stream)
        throw InputError(name, "cannot open the file: " + std::generic_category().message(errno));
    std::string bytes;
    std::array<char, 16'384> chunk{};
    while (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0) {
        bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
        if (bytes.size() > kMaxFileBytes) {
            throw InputError(name,
                             fmt::format("the file is larger than {} MiB", kMaxFileBytes >> 20U));
        }
    }
    if (stream.bad())
        throw InputError(name, "cannot read the file: " + std::generic_category().message(errno));
    return decode_text(name, bytes);
}

void write_file(const std::filesystem::path& path, std::string_view text) {
    try {
        platform::write_atomically(path, text);
    } catch (const std::system_error& error) {
        throw InputError(to_utf8(path), "cannot write the file: " + error.code().message());
    }
}

}  // namespace interleave::io
