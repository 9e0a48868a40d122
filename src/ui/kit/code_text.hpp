#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ui/kit/ui.hpp"

namespace interleave::ui {

/// How many bytes of `text` fit in `width`: whole characters, and at least one.
[[nodiscard]] std::size_t fitting_length(Ui& ui, Face face, std::string_view text, float width);

/// A line of code, or the part of it that fits on one row.
struct CodeRow {
    lang::Span span;
    float indent = 0;
    /// 0 for a row that continues a line.
    int line = 0;
};

/// Source with its colours, wrapped rather than clipped.
class CodeText {
public:
    explicit CodeText(std::string text, lang::Dialect dialect = lang::Dialect::Level)
        : source_(std::move(text)), roles_(lang::highlight(source_.text(), dialect)) {}

    [[nodiscard]] const lang::Source& source() const { return source_; }
    [[nodiscard]] lang::Span whole() const {
        return {0, static_cast<std::uint32_t>(source_.text().size())};
    }
    /// A declaration, with the comments just above it and after its end.
    [[nodiscard]] lang::Span with_comments(lang::Span span) const;
    /// The rows of a part of the text, less the indentation of its first line.
    [[nodiscard]] std::vector<CodeRow> wrap(Ui& ui, lang::Span span, Face face, float width) const;

    /// `at` is where the row would start with no indent.
    void draw(Ui& ui, const CodeRow& row, Point at, Face face, float opacity = 1) const;
    /// The part of `row`, drawn in `box`, that `span` covers; empty if none.
    [[nodiscard]] std::optional<Rect> locate(Ui& ui, const CodeRow& row, lang::Span span, Rect box,
                                             Face face) const;

private:
    [[nodiscard]] bool is_only_comment(lang::Span span) const;

    lang::Source source_;
    std::vector<lang::Highlight> roles_;
};

}  // namespace interleave::ui
