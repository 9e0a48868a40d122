#include "level/text_file.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <array>
#include <cerrno>
#include <fstream>

namespace interleave::level {
namespace {

using namespace std::string_view_literals;

constexpr const char* kSaveAsUtf8 = "save it again, choosing UTF-8 as the encoding";

std::string from_utf16(const std::string& name, std::string_view bytes, bool big_endian) {
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
        const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
        units += static_cast<char16_t>(high << 8U | low);
    }
    try {
        if (bytes.size() % 2 == 0) return utf8::utf16to8(units);
    } catch (const utf8::exception&) {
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
    const auto bad = utf8::find_invalid(text.begin(), text.end());
    if (bad == text.end()) return {std::move(name), lang::Source(std::move(text))};

    const auto offset = static_cast<std::uint32_t>(bad - text.begin());
    const std::string message = fmt::format(
        "byte 0x{:02X} is not UTF-8; the file is probably in a legacy code page such as "
        "Windows-1252",
        static_cast<unsigned char>(*bad));
    for (auto byte = bad; byte != text.end(); ++byte) {
        if (static_cast<unsigned char>(*byte) >= 0x80) *byte = '?';
    }
    throw InputError({std::move(name), lang::Source(std::move(text))},
                     {{offset, offset + 1}, message, kSaveAsUtf8});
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

}  // namespace interleave::level
