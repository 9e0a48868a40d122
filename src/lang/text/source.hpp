#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace interleave::lang {

/// A range of bytes in a text.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] Span through(Span last) const { return {begin, last.end}; }
    [[nodiscard]] bool contains(std::uint32_t offset) const {
        return begin <= offset && offset < end;
    }
    bool operator==(const Span&) const = default;
};

/// A UTF-8 text that knows its lines. Lines count from 1.
class Source {
public:
    explicit Source(std::string text = {});

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] std::string_view text(Span span) const;
    [[nodiscard]] int line_count() const { return static_cast<int>(line_starts_.size()); }
    [[nodiscard]] int line_of(std::uint32_t offset) const;
    /// Without its line ending.
    [[nodiscard]] Span line_span(int line) const;

private:
    std::string text_;
    std::vector<std::uint32_t> line_starts_;
};

[[nodiscard]] constexpr bool is_utf8_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] std::size_t count_characters(std::string_view utf8);

/// The text on one line, with each run of white space made a single space.
[[nodiscard]] std::string single_line(std::string_view text);

}  // namespace interleave::lang
