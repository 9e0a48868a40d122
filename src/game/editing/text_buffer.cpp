#include "game/editing/text_buffer.hpp"

#include <utf8.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "lang/limits.hpp"

namespace interleave::game {
namespace {

using Motion = TextBuffer::Motion;

bool is_word_byte(char c) {
    return static_cast<unsigned char>(c) >= 0x80 || c == '_' ||
           std::isalnum(static_cast<unsigned char>(c)) != 0;
}

std::string cleaned(std::string_view typed) {
    const std::string valid = utf8::replace_invalid(std::string(typed));
    std::string text;
    for (std::size_t i = 0; i < valid.size(); ++i) {
        const char c = valid[i];
        // Slides put a vertical tab at a soft line break.
        const bool breaks_line = c == '\n' || c == '\v' || (c == '\r' && valid[i + 1] != '\n');
        if (breaks_line) text += '\n';
        if (c == '\t') text.append(TextBuffer::kIndent, ' ');
        if (static_cast<unsigned char>(c) >= ' ' && c != '\x7F') text += c;
    }
    return text;
}

}  // namespace

TextBuffer::TextBuffer(std::string_view text) : source_(cleaned(text)) {}

lang::Span TextBuffer::selection() const {
    return {std::min(caret_, anchor_), std::max(caret_, anchor_)};
}

std::size_t TextBuffer::column_of(std::uint32_t offset) const {
    return lang::count_characters(
        source_.text({source_.line_span(source_.line_of(offset)).begin, offset}));
}

std::uint32_t TextBuffer::offset_at(int line, std::size_t column) const {
    const lang::Span span = source_.line_span(std::clamp(line, 1, source_.line_count()));
    std::uint32_t offset = span.begin;
    for (; column > 0 && offset < span.end; --column) offset = neighbour(offset, true);
    return offset;
}

std::uint32_t TextBuffer::neighbour(std::uint32_t offset, bool forward) const {
    if (offset == (forward ? text().size() : 0)) return offset;
    do {
        offset = forward ? offset + 1 : offset - 1;
    } while (offset > 0 && offset < text().size() && lang::is_utf8_continuation(text()[offset]));
    return offset;
}

std::uint32_t TextBuffer::indentation_end(int line) const {
    return static_cast<std::uint32_t>(
        std::min(text().find_first_not_of(' ', source_.line_span(line).begin), text().size()));
}

std::uint32_t TextBuffer::destination(Motion motion) const {
    const int line = source_.line_of(caret_);
    const auto size = static_cast<std::uint32_t>(text().size());
    std::uint32_t at = caret_;
    switch (motion) {
        case Motion::Left: return neighbour(at, false);
        case Motion::Right: return neighbour(at, true);
        case Motion::WordLeft:
            while (at > 0 && !is_word_byte(text()[at - 1])) --at;
            while (at > 0 && is_word_byte(text()[at - 1])) --at;
            return at;
        case Motion::WordRight:
            while (at < size && !is_word_byte(text()[at])) ++at;
            while (at < size && is_word_byte(text()[at])) ++at;
            return at;
        case Motion::Up: return line == 1 ? 0 : offset_at(line - 1, wanted_column_);
        case Motion::Down:
            return line == source_.line_count() ? size : offset_at(line + 1, wanted_column_);
        case Motion::LineStart:
            return at == indentation_end(line) ? source_.line_span(line).begin
                                               : indentation_end(line);
        case Motion::LineEnd: return source_.line_span(line).end;
        case Motion::Start: return 0;
        case Motion::End: break;
    }
    return size;
}

void TextBuffer::place_caret(std::uint32_t offset, bool extend_selection) {
    caret_ = std::min(offset, static_cast<std::uint32_t>(text().size()));
    if (!extend_selection) anchor_ = caret_;
    wanted_column_ = column_of(caret_);
    was_refused_ = false;
}

void TextBuffer::move(Motion motion, bool extend_selection) {
    const std::size_t column = wanted_column_;
    const bool collapses = !extend_selection && caret_ != anchor_ && motion <= Motion::Right;
    place_caret(collapses ? (motion == Motion::Left ? selection().begin : selection().end)
                          : destination(motion),
                extend_selection);
    if (motion == Motion::Up || motion == Motion::Down) wanted_column_ = column;
}

void TextBuffer::select_all() {
    anchor_ = 0;
    move(Motion::End, true);
}

void TextBuffer::select_word() {
    for (anchor_ = caret_; anchor_ > 0 && is_word_byte(text()[anchor_ - 1]);) --anchor_;
    while (caret_ < text().size() && is_word_byte(text()[caret_])) ++caret_;
}

void TextBuffer::splice(std::uint32_t at, std::size_t length, const std::string& inserted) {
    source_ = lang::Source(std::string(text()).replace(at, length, inserted));
    place_caret(at + static_cast<std::uint32_t>(inserted.size()), false);
    ++version_;
}

void TextBuffer::replace(lang::Span span, std::string inserted) {
    std::string removed(source_.text(span));
    if (removed == inserted) return place_caret(span.end, false);
    // A little over the compiler's limit, so that the player is shown its message.
    if (text().size() - removed.size() + inserted.size() > 2 * lang::limits::kCodeBytes) return;
    splice(span.begin, removed.size(), inserted);
    undone_.clear();
    // A word typed letter by letter is undone at once.
    const bool continues_word = !done_.empty() && removed.empty() && inserted.size() == 1 &&
                                is_word_byte(inserted[0]) && !done_.back().inserted.empty() &&
                                is_word_byte(done_.back().inserted.back()) &&
                                done_.back().at + done_.back().inserted.size() == span.begin;
    if (continues_word) {
        done_.back().inserted += inserted;
    } else {
        done_.push_back({span.begin, std::move(removed), std::move(inserted)});
    }
}

bool TextBuffer::type_over(lang::Span span, std::string inserted) {
    was_refused_ =
        fixed_part_ && fixed_part_(std::string(text()).replace(span.begin, span.end - span.begin,
                                                               inserted)) != fixed_part_(text());
    if (!was_refused_) replace(span, std::move(inserted));
    return !was_refused_;
}

void TextBuffer::insert(std::string_view typed) {
    lang::Span span = selection();
    const int line = source_.line_of(span.begin);
    const bool closes_block =
        typed == "}" && span.begin == indentation_end(line) && column_of(span.begin) >= kIndent;
    if (closes_block) span.begin -= std::uint32_t{kIndent};
    type_over(span, cleaned(typed));
}

void TextBuffer::new_line() {
    const lang::Span span = selection();
    const int line = source_.line_of(span.begin);
    const std::size_t depth = column_of(std::min(indentation_end(line), span.begin));
    const bool opens_block = span.begin > 0 && text()[span.begin - 1] == '{';
    type_over(span, "\n" + std::string(depth + (opens_block ? kIndent : 0), ' '));
}

void TextBuffer::erase(Motion motion) {
    const std::uint32_t anchor = anchor_;
    if (caret_ == anchor_) anchor_ = destination(motion);
    if (!type_over(selection(), "")) anchor_ = anchor;
}

void TextBuffer::indent(bool deeper) {
    const lang::Span span = selection();
    if (deeper && span.begin == span.end) return insert(std::string(kIndent, ' '));
    const int first = source_.line_of(span.begin);
    const int last = source_.line_of(span.end > span.begin ? span.end - 1 : span.end);
    std::string shifted;
    for (int line = first; line <= last; ++line) {
        const std::string_view content = source_.text(source_.line_span(line));
        if (line > first) shifted += '\n';
        if (deeper) shifted.append(kIndent, ' ');
        shifted += content.substr(deeper ? 0 : std::min(kIndent, column_of(indentation_end(line))));
    }
    const std::uint32_t begin = source_.line_span(first).begin;
    if (type_over({begin, source_.line_span(last).end}, std::move(shifted)) &&
        span.begin != span.end)
        anchor_ = begin;
}

void TextBuffer::move_lines(bool down) {
    const lang::Span span = selection();
    const int first = source_.line_of(span.begin);
    const int last = source_.line_of(span.end > span.begin ? span.end - 1 : span.end);
    if (down ? last >= source_.line_count() : first <= 1) return;
    const lang::Span own{source_.line_span(first).begin, source_.line_span(last).end};
    const lang::Span other = source_.line_span(down ? last + 1 : first - 1);
    const std::string upper(source_.text(down ? own : other));
    const std::string lower(source_.text(down ? other : own));
    const std::uint32_t way = other.end - other.begin + 1;
    const auto moved = [&](std::uint32_t at) {
        return down ? std::min(at + way, other.end) : at - way;
    };
    const std::uint32_t anchor = moved(anchor_);
    const std::uint32_t caret = moved(caret_);
    if (!type_over({std::min(own.begin, other.begin), std::max(own.end, other.end)},
                   lower + '\n' + upper))
        return;
    place_caret(anchor, false);
    place_caret(caret, true);
}

void TextBuffer::replace_all(std::string_view text) {
    replace({0, static_cast<std::uint32_t>(source_.text().size())}, cleaned(text));
    place_caret(0, false);
}

void TextBuffer::undo() {
    if (done_.empty()) return;
    const Edit& edit = undone_.emplace_back(std::move(done_.back()));
    done_.pop_back();
    splice(edit.at, edit.inserted.size(), edit.removed);
}

void TextBuffer::redo() {
    if (undone_.empty()) return;
    const Edit& edit = done_.emplace_back(std::move(undone_.back()));
    undone_.pop_back();
    splice(edit.at, edit.removed.size(), edit.inserted);
}

}  // namespace interleave::game
