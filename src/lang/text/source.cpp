#include "lang/text/source.hpp"

#include <algorithm>
#include <utility>

namespace interleave::lang {

Source::Source(std::string text)
    : text_(std::move(text)),
      main_size_(static_cast<std::uint32_t>(text_.size())),
      line_starts_{0} {
    find_lines_from(0);
}

void Source::find_lines_from(std::uint32_t offset) {
    for (; offset < text_.size(); ++offset) {
        if (text_[offset] == '\n') line_starts_.push_back(offset + 1);
    }
}

std::uint32_t Source::append(std::string name, std::string_view text) {
    const auto known = std::ranges::find(parts_, name, &Part::name);
    if (known != parts_.end()) return known->span.begin;
    const auto old_size = static_cast<std::uint32_t>(text_.size());
    // Even after a newline, so that the end of one file is never the start of the next.
    text_ += '\n' + std::string(text);
    parts_.push_back({std::move(name), {old_size + 1, static_cast<std::uint32_t>(text_.size())}});
    find_lines_from(old_size);
    return old_size + 1;
}

Source::Position Source::position_of(std::uint32_t offset) const {
    const auto after = std::ranges::partition_point(
        parts_, [&](const Part& part) { return part.span.begin <= offset; });
    if (after == parts_.begin()) return {{}, line_of(offset)};
    const Part& part = *(after - 1);
    return {part.name, line_of(offset) - line_of(part.span.begin) + 1};
}

std::string_view Source::text(Span span) const {
    return std::string_view(text_).substr(span.begin, span.end - span.begin);
}

int Source::line_of(std::uint32_t offset) const {
    const auto after = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
    return static_cast<int>(after - line_starts_.begin());
}

Span Source::line_span(int line) const {
    const auto next = static_cast<std::size_t>(line);
    const std::uint32_t begin = line_starts_[next - 1];
    auto end = next < line_starts_.size() ? line_starts_[next] - 1
                                          : static_cast<std::uint32_t>(text_.size());
    if (end > begin && text_[end - 1] == '\r') --end;
    return {begin, end};
}

std::size_t count_characters(std::string_view utf8) {
    return utf8.size() -
           static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), is_utf8_continuation));
}

std::string single_line(std::string_view text) {
    std::string line;
    for (const char c : text) {
        const bool blank = c == ' ' || c == '\n' || c == '\t' || c == '\r';
        if (!blank) {
            line += c;
        } else if (!line.empty() && line.back() != ' ') {
            line += ' ';
        }
    }
    return line;
}

}  // namespace interleave::lang
