#pragma once

#include <cstdint>
#include <string>

#include "lang/read/lexer.hpp"

/// The values of literals, as GCC gives them on x86-64. Each function throws SourceError.
namespace interleave::lang {

struct NumberLiteral {
    bool is_floating = false;
    bool is_float = false;  ///< It has the suffix f.
    bool is_unsigned = false;
    bool is_long = false;  ///< It has the suffix l or ll.
    bool is_decimal = false;
    std::uint64_t integer = 0;
    double real = 0;
};

[[nodiscard]] NumberLiteral read_number(const Token& token);
/// Its bytes, with no terminator.
[[nodiscard]] std::string read_string(const Token& token);
/// The same as UTF-16 or UTF-32, for a `width` of 2 or 4 bytes, the lowest byte first.
[[nodiscard]] std::string read_wide_string(const Token& token, std::uint32_t width);
[[nodiscard]] std::int64_t read_character(const Token& token);

/// Throws if the token is a string or character that its line does not close.
void require_closing_quote(const Token& token);

}  // namespace interleave::lang
