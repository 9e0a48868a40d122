#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace interleave::lang {

/// A range of bytes in a text.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    /// The least span that covers both: a macro can put its arguments in any order.
    [[nodiscard]] Span through(Span last) const {
        return {std::min(begin, last.begin), std::max(end, last.end)};
    }
    [[nodiscard]] bool contains(std::uint32_t offset) const {
        return begin <= offset && offset < end;
    }
    bool operator==(const Span&) const = default;
};

/// A UTF-8 text that knows its lines. Lines count from 1. Included files follow the main one in
/// the same text, so that a Span needs no file.
class Source {
public:
    struct Part {
        std::string name;
        Span span;
    };
    struct Position {
        std::string_view file;  ///< Empty for the main text.
        int line = 1;           ///< Within that file.
    };

    explicit Source(std::string text = {});

    /// Adds a file on a fresh line, unless one of that name is there, and gives its offset.
    std::uint32_t append(std::string name, std::string_view text);
    [[nodiscard]] std::string_view main_text() const { return text({0, main_size_}); }
    /// The appended files, in order.
    [[nodiscard]] std::span<const Part> parts() const { return parts_; }
    [[nodiscard]] Position position_of(std::uint32_t offset) const;

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] std::string_view text(Span span) const;
    [[nodiscard]] int line_count() const { return static_cast<int>(line_starts_.size()); }
    [[nodiscard]] int line_of(std::uint32_t offset) const;
    /// Without its line ending.
    [[nodiscard]] Span line_span(int line) const;

private:
    void find_lines_from(std::uint32_t offset);

    std::string text_;
    std::uint32_t main_size_;
    std::vector<Part> parts_;
    std::vector<std::uint32_t> line_starts_;
};

[[nodiscard]] constexpr bool is_utf8_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] std::size_t count_characters(std::string_view utf8);

/// The text on one line, with each run of white space made a single space.
[[nodiscard]] std::string single_line(std::string_view text);

}  // namespace interleave::lang
