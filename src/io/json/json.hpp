#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/diagnostic.hpp"

namespace interleave::io {

constexpr std::size_t kMaxJsonDepth = 64;
constexpr std::size_t kMaxJsonValues = 1'000'000;

/// A JSON value that knows where it stands in its file. Asking it for the wrong thing throws a
/// lang::SourceError at that place.
class Json {
public:
    enum class Kind : std::uint8_t { Null, Bool, Integer, Fraction, String, Array, Object };
    using Names = std::span<const std::string_view>;

    Kind kind = Kind::Null;
    lang::Span span;
    /// Of a member of an object.
    std::string key;
    lang::Span key_span;
    std::string text;
    std::int64_t number = 0;
    std::vector<Json> children;

    [[nodiscard]] bool as_bool() const;
    [[nodiscard]] std::int64_t as_integer(std::int64_t least, std::int64_t most) const;
    [[nodiscard]] const std::string& as_string() const;
    /// A string, or an array of lines.
    [[nodiscard]] std::string as_text() const;
    /// Which of a format's own words it is, in either case.
    [[nodiscard]] std::size_t as_choice(Names words) const;
    /// Which of a program's names it is; there, case matters.
    [[nodiscard]] std::size_t as_name(Names names) const;
    [[nodiscard]] const std::vector<Json>& as_array() const;
    /// The elements of an array; anything else counts as a list of one.
    [[nodiscard]] std::span<const Json> as_list() const;
    [[nodiscard]] const std::vector<Json>& as_object() const;

    /// Requires an object with none but these keys.
    void allow_keys(Names keys) const;
    void allow_keys(std::initializer_list<std::string_view> keys) const {
        allow_keys(Names(keys.begin(), keys.end()));
    }
    /// Null if absent.
    [[nodiscard]] const Json* find(std::string_view wanted) const;
    [[nodiscard]] const Json& require(std::string_view wanted) const;
    /// The member's `as_text`, or "".
    [[nodiscard]] std::string text_at(std::string_view wanted) const;

    [[noreturn]] void fail(const std::string& message, std::string suggestion = {}) const;

private:
    void expect(Kind wanted, std::string_view what) const;
};

/// Refuses a file whose "format" is newer than `supported`, before anything else in it is judged.
void check_format(const Json& root, int supported);

/// Where each byte of a string's value stands in the file, and then where its end does.
[[nodiscard]] std::vector<std::uint32_t> offsets_in_file(const TextFile& file, const Json& string);
/// Where a span of `value.as_text()` stands in the file.
[[nodiscard]] lang::Span span_in_file(const TextFile& file, const Json& value, lang::Span inner);

/// Whether text that is not UTF-8 is refused in strings, or left for the caller to judge.
enum class GuessesInStrings : std::uint8_t { Refuse, Leave };

/// Also takes comments, trailing commas, tabs in strings, and curly quotes around strings.
/// Throws lang::SourceError.
[[nodiscard]] Json parse_json(const TextFile& file,
                              GuessesInStrings guesses = GuessesInStrings::Refuse);

/// Runs `read` on the file's JSON, and turns any SourceError into an InputError.
template <typename Read>
auto read_json(const TextFile& file, const Read& read) {
    try {
        return read(parse_json(file));
    } catch (const lang::SourceError& error) {
        throw InputError(file, error);
    }
}

}  // namespace interleave::io
