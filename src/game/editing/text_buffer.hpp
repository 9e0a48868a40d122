#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <functional>
#include <utility>
#include "lang/text/source.hpp"

namespace interleave::game {

/// Text being edited: a caret, a selection, and undo. Offsets are bytes, always between characters.
class TextBuffer {
public:
    enum class Motion : std::uint8_t {
        Left,
        Right,
        WordLeft,
        WordRight,
        Up,
        Down,
        LineStart,
        LineEnd,
        Start,
        End
    };
    static constexpr std::size_t kIndent = 2;

    explicit TextBuffer(std::string_view text = {});

    [[nodiscard]] const lang::Source& source() const { return source_; }
    [[nodiscard]] const std::string& text() const { return source_.text(); }
    [[nodiscard]] std::uint32_t caret() const { return caret_; }
    [[nodiscard]] lang::Span selection() const;
    /// Changes whenever the text does.
    [[nodiscard]] std::uint64_t version() const { return version_; }
    /// Columns count characters from 0; a column past the end of its line means the end.
    [[nodiscard]] std::size_t column_of(std::uint32_t offset) const;
    [[nodiscard]] std::uint32_t offset_at(int line, std::size_t column) const;

    /// From now on, typing is refused if it would change what `fixed_part` gives of the text.
    void protect(std::function<std::string(std::string_view)> fixed_part) {
        fixed_part_ = std::move(fixed_part);
    }
    /// Whether the last edit was refused so, with the caret not moved since.
    [[nodiscard]] bool was_refused() const { return was_refused_; }

    void move(Motion motion, bool extend_selection);
    void place_caret(std::uint32_t offset, bool extend_selection);
    void select_all();
    void select_word();

    /// Replaces the selection. Tabs become spaces, and other control characters go.
    void insert(std::string_view typed);
    /// Keeps the indentation, and deepens it after '{'.
    void new_line();
    /// Erases the selection, or else as far as `motion` goes.
    void erase(Motion motion);
    void indent(bool deeper);
    /// Swaps the selected lines, or the caret's, with the one below or above.
    void move_lines(bool down);
    void replace_all(std::string_view text);
    void undo();
    void redo();

private:
    struct Edit {
        std::uint32_t at;
        std::string removed;
        std::string inserted;
    };

    /// False if it is refused.
    bool type_over(lang::Span span, std::string inserted);
    void replace(lang::Span span, std::string inserted);
    void splice(std::uint32_t at, std::size_t length, const std::string& inserted);
    [[nodiscard]] std::uint32_t destination(Motion motion) const;
    [[nodiscard]] std::uint32_t neighbour(std::uint32_t offset, bool forward) const;
    [[nodiscard]] std::uint32_t indentation_end(int line) const;

    lang::Source source_;
    std::uint32_t caret_ = 0;
    std::uint32_t anchor_ = 0;
    /// Where Up and Down aim, even across shorter lines.
    std::size_t wanted_column_ = 0;
    std::vector<Edit> done_;
    std::vector<Edit> undone_;
    std::uint64_t version_ = 0;
    std::function<std::string(std::string_view)> fixed_part_;
    bool was_refused_ = false;
};

}  // namespace interleave::game
