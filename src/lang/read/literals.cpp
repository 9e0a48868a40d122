#include "lang/read/literals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <system_error>

#include "lang/text/plain_text.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

constexpr std::size_t kAll = std::string_view::npos;

std::uint32_t digit_value(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    if (c >= 'a' && c <= 'f') return c - 'a' + 10;
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : 16;
}

std::string_view take_digits(std::string_view& rest, std::uint32_t base, std::size_t most = kAll) {
    std::size_t length = 0;
    while (length < std::min(rest.size(), most) && digit_value(rest[length]) < base) ++length;
    const std::string_view digits = rest.substr(0, length);
    rest.remove_prefix(length);
    return digits;
}

/// Takes the next character if it is one of `choices`.
bool take_any(std::string_view& rest, std::string_view choices) {
    if (rest.empty() || choices.find(rest.front()) == std::string_view::npos) return false;
    rest.remove_prefix(1);
    return true;
}

[[noreturn]] void fail_number(const Token& token) {
    throw SourceError(token.span, fmt::format("'{}' is not a number", token.text),
                      "write a whole number such as 42 or 0x2A");
}

NumberLiteral read_integer(const Token& token, std::string_view rest, std::uint32_t base) {
    const std::string_view digits = take_digits(rest, base);
    NumberLiteral number;
    number.is_decimal = base == 10;
    number.is_unsigned = take_any(rest, "uU");
    if (rest.starts_with("ll") || rest.starts_with("LL")) rest.remove_prefix(1);
    number.is_long = take_any(rest, "lL");
    number.is_unsigned = number.is_unsigned || take_any(rest, "uU");
    if (digits.empty() || !rest.empty()) fail_number(token);
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number.integer,
                        static_cast<int>(base))
            .ec != std::errc{}) {
        throw SourceError(token.span, "this number does not fit in 64 bits",
                          "the largest unsigned long is 18446744073709551615");
    }
    return number;
}

std::int64_t take_exponent(const Token& token, std::string_view& rest) {
    constexpr std::int64_t kBeyondAnyDouble = 1'000'000'000;
    const bool is_negative = rest.starts_with('-');
    take_any(rest, "+-");
    const std::string_view digits = take_digits(rest, 10);
    if (digits.empty()) fail_number(token);
    std::int64_t exponent = 0;
    for (const char digit : digits)
        exponent = std::min(exponent * 10 + (digit - '0'), kBeyondAnyDouble);
    return is_negative ? -exponent : exponent;
}

NumberLiteral read_floating(const Token& token, std::string_view rest, std::uint32_t base) {
    NumberLiteral number;
    number.is_floating = true;
    number.is_decimal = base == 10;
    const std::string_view whole = take_digits(rest, base);
    const std::string_view fraction = take_any(rest, ".") ? take_digits(rest, base) : "";
    const bool has_exponent = take_any(rest, number.is_decimal ? "eE" : "pP");
    const std::int64_t exponent = has_exponent ? take_exponent(token, rest) : 0;
    number.is_float = take_any(rest, "fF");
    number.is_long = !number.is_float && take_any(rest, "lL");
    if (!rest.empty() || (whole.empty() && fraction.empty()) ||
        (!number.is_decimal && !has_exponent))
        fail_number(token);

    // The point is all that strtod reads by the locale, so it moves into the exponent.
    const auto places = static_cast<std::int64_t>(fraction.size());
    const std::string pointless =
        number.is_decimal ? fmt::format("{}{}e{}", whole, fraction, exponent - places)
                          : fmt::format("0x{}{}p{}", whole, fraction, exponent - 4 * places);
    number.real = number.is_float ? std::strtof(pointless.c_str(), nullptr)
                                  : std::strtod(pointless.c_str(), nullptr);
    if (number.real == HUGE_VAL) {
        throw SourceError(
            token.span,
            fmt::format("this number is too large for a {}", number.is_float ? "float" : "double"),
            "use a smaller one, or INFINITY from <math.h>");
    }
    return number;
}

/// One character between quotes: a byte as it stands, or a code point that is yet to be encoded.
struct Element {
    std::uint32_t value;
    bool is_code_point = false;
};

/// GCC keeps the low bits of an escape that is too large.
std::uint32_t wrapped_value(std::string_view digits, std::uint32_t base) {
    std::uint32_t value = 0;
    for (const char digit : digits) value = value * base + digit_value(digit);
    return value;
}

Element take_escape(const Token& token, std::string_view& rest) {
    if (const std::string_view octal = take_digits(rest, 8, 3); !octal.empty())
        return {wrapped_value(octal, 8)};
    const char letter = rest.front();
    rest.remove_prefix(1);
    if (letter == 'x') {
        const std::string_view digits = take_digits(rest, 16);
        if (!digits.empty()) return {wrapped_value(digits, 16)};
        throw SourceError(token.span, "'\\x' needs hexadecimal digits after it",
                          "write \\\\ for a backslash");
    }
    if (letter == 'u' || letter == 'U') {
        const std::size_t length = letter == 'u' ? 4 : 8;
        const std::string_view digits = take_digits(rest, 16, length);
        const std::uint32_t code = wrapped_value(digits, 16);
        if (digits.size() == length && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF))
            return {code, true};
        throw SourceError(
            token.span, fmt::format("'\\{}{}' is not a Unicode character", letter, digits),
            fmt::format("give its code in {} hexadecimal digits, or write \\\\ for a backslash",
                        length));
    }
    constexpr std::string_view kLetters = "abeEfnrtv";
    constexpr std::string_view kMeanings = "\a\b\x1B\x1B\f\n\r\t\v";
    const std::size_t known = kLetters.find(letter);
    return {
        static_cast<unsigned char>(known == std::string_view::npos ? letter : kMeanings[known])};
}

Element take_element(const Token& token, std::string_view& rest) {
    if (take_any(rest, "\\")) return take_escape(token, rest);
    const auto byte = static_cast<unsigned char>(rest.front());
    rest.remove_prefix(1);
    return {byte};
}

void append_utf8(std::string& bytes, std::uint32_t code) {
    const std::uint32_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const std::uint32_t marker = more == 0 ? 0 : 0xFF80U >> more;
    bytes += static_cast<char>(marker | (code >> (6 * more)));
    for (std::uint32_t left = more; left-- > 0;)
        bytes += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3FU));
}

std::string_view between_quotes(const Token& token) {
    require_closing_quote(token);
    const std::size_t first = token.text.find_first_of("\"'") + 1;
    return token.text.substr(first, token.text.size() - first - 1);
}

std::string bytes_of(const Token& token) {
    std::string bytes;
    for (std::string_view rest = between_quotes(token); !rest.empty();) {
        const Element element = take_element(token, rest);
        if (element.is_code_point) {
            append_utf8(bytes, element.value);
        } else {
            bytes += static_cast<char>(element.value);
        }
    }
    return bytes;
}

Element take_wide_element(const Token& token, std::string_view& rest) {
    if (static_cast<unsigned char>(rest.front()) < 0xC0) return take_element(token, rest);
    std::uint32_t code = take_element(token, rest).value;
    code &= code < 0xE0 ? 0x1FU : code < 0xF0 ? 0x0FU : 0x07U;
    while (!rest.empty() && is_utf8_continuation(rest.front()))
        code = (code << 6U) | (take_element(token, rest).value & 0x3FU);
    return {code, true};
}

/// A wide character that holds several is worth the last.
std::uint32_t last_code_point(const Token& token) {
    std::uint32_t code = 0;
    for (std::string_view rest = between_quotes(token); !rest.empty();)
        code = take_wide_element(token, rest).value;
    return code;
}

}  // namespace

NumberLiteral read_number(const Token& token) {
    std::string unseparated(token.text);
    std::erase(unseparated, '\'');
    const std::string_view text = unseparated;
    const std::string prefix = lower_case(std::string(text.substr(0, 2)));
    if (prefix == "0b") return read_integer(token, text.substr(2), 2);
    const bool is_hexadecimal = prefix == "0x";
    const std::string_view rest = text.substr(is_hexadecimal ? 2 : 0);
    if (rest.find_first_of(is_hexadecimal ? ".pP" : ".eE") != std::string_view::npos)
        return read_floating(token, rest, is_hexadecimal ? 16 : 10);
    return read_integer(token, rest, is_hexadecimal ? 16 : rest.starts_with('0') ? 8 : 10);
}

std::string read_string(const Token& token) {
    if (!token.text.starts_with('"') && !token.text.starts_with("u8")) {
        throw SourceError(token.span, "a wide string cannot stand here",
                          fmt::format("remove the {} before the quote", token.text.substr(0, 1)));
    }
    return bytes_of(token);
}

std::string read_wide_string(const Token& token, std::uint32_t width) {
    std::string bytes;
    const auto append = [&](std::uint32_t unit) {
        for (std::uint32_t i = 0; i < width; ++i) bytes += static_cast<char>(unit >> (8 * i));
    };
    for (std::string_view rest = between_quotes(token); !rest.empty();) {
        const Element element = take_wide_element(token, rest);
        if (width == 2 && element.is_code_point && element.value > 0xFFFF) {
            append(0xD800 + ((element.value - 0x10000) >> 10U));
            append(0xDC00 + (element.value & 0x3FFU));
        } else {
            append(element.value);
        }
    }
    return bytes;
}

std::int64_t read_character(const Token& token) {
    if (between_quotes(token).empty())
        throw SourceError(token.span, "there is no character between these quotes",
                          "write '\\0' for the character with code 0");
    switch (token.text.front()) {
        case 'L': return static_cast<std::int32_t>(last_code_point(token));
        case 'u': return static_cast<std::uint16_t>(last_code_point(token));
        case 'U': return last_code_point(token);
        default: break;
    }
    const std::string bytes = bytes_of(token);
    std::uint32_t packed = 0;
    for (const char byte : bytes) packed = (packed << 8U) | static_cast<unsigned char>(byte);
    return bytes.size() == 1 ? static_cast<signed char>(packed) : static_cast<std::int32_t>(packed);
}

void require_closing_quote(const Token& token) {
    if (!token.lacks_closing_quote()) return;
    if (token.kind == TokenKind::String)
        throw SourceError(token.span, "this string is never closed",
                          "end it with \" on the same line");
    throw SourceError(token.span, "this character is never closed",
                      "end it with ', or remove the apostrophe");
}

}  // namespace interleave::lang
