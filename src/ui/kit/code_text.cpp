#include "ui/kit/code_text.hpp"

#include <algorithm>

namespace interleave::ui {

std::size_t fitting_length(Ui& ui, Face face, std::string_view text, float width) {
    std::size_t length =
        std::max<std::size_t>(ui.fonts.measure(face, text, std::max(width, 0.F) + 1).first, 1);
    while (length < text.size() && lang::is_utf8_continuation(text[length])) ++length;
    return std::min(length, text.size());
}

bool CodeText::is_only_comment(lang::Span span) const {
    const std::size_t first = source_.text(span).find_first_not_of(" \t");
    return first != std::string_view::npos &&
           roles_[span.begin + first] == lang::Highlight::Comment &&
           roles_[span.end - 1] == lang::Highlight::Comment;
}

lang::Span CodeText::with_comments(lang::Span span) const {
    const std::uint32_t line_end = source_.line_span(source_.line_of(span.end)).end;
    if (span.end < line_end && is_only_comment({span.end, line_end})) span.end = line_end;
    int line = source_.line_of(span.begin);
    if (source_.text({source_.line_span(line).begin, span.begin}).find_first_not_of(" \t") !=
        std::string_view::npos)
        return span;
    while (line > 1 && is_only_comment(source_.line_span(line - 1))) --line;
    return {source_.line_span(line).begin, span.end};
}

std::vector<CodeRow> CodeText::wrap(Ui& ui, lang::Span span, Face face, float width) const {
    const float space = ui.width(face, " ");
    std::vector<CodeRow> rows;
    std::optional<float> margin;
    constexpr float kNarrow = 52;
    // In a narrow column, deep indentation would leave no room for the code.
    float squeeze = 1;
    for (int line = source_.line_of(span.begin);
         width < kNarrow * space && line <= source_.line_of(span.end); ++line) {
        if (ui.width(face, source_.text(source_.line_span(line))) > width) squeeze = 0.5F;
    }
    for (int line = source_.line_of(span.begin); line <= source_.line_of(span.end); ++line) {
        const lang::Span whole = source_.line_span(line);
        const std::uint32_t end = std::min(whole.end, span.end);
        const auto past_blanks = [&](std::uint32_t at) {
            while (at < end && (source_.text()[at] == ' ' || source_.text()[at] == '\t')) ++at;
            return at;
        };
        const float depth = ui.width(face, source_.text({whole.begin, past_blanks(whole.begin)}));
        if (!margin) margin = depth;

        const float indent = std::clamp((depth - *margin) * squeeze, 0.F, std::max(width / 3, 0.F));
        std::uint32_t at = past_blanks(std::min(std::max(whole.begin, span.begin), end));
        for (bool is_first = true; is_first || at < end; is_first = false) {
            const float shift = is_first ? indent : indent + 2 * space;
            const std::string_view rest = source_.text({at, end});
            std::size_t length = rest.empty() ? 0 : fitting_length(ui, face, rest, width - shift);
            if (length < rest.size()) {
                const std::size_t gap = rest.substr(0, length + 1).find_last_of(' ');
                const std::size_t bracket = rest.substr(0, length).find_last_of("([.");
                if (gap != std::string_view::npos && gap > length / 3) {
                    length = gap;
                } else if (bracket != std::string_view::npos) {
                    length = bracket + 1;
                }
            }
            rows.push_back(
                {{at, at + static_cast<std::uint32_t>(length)}, shift, is_first ? line : 0});
            at = past_blanks(rows.back().span.end);
        }
    }
    return rows;
}

void CodeText::draw(Ui& ui, const CodeRow& row, Point at, Face face, float opacity) const {
    float x = at.x + row.indent;
    for (std::uint32_t begin = row.span.begin; begin < row.span.end;) {
        std::uint32_t end = begin;
        while (end < row.span.end && roles_[end] == roles_[begin]) ++end;
        x += ui.text({x, at.y}, face, faded(ui.theme->syntax(roles_[begin]), opacity),
                     source_.text({begin, end}));
        begin = end;
    }
}

std::optional<Rect> CodeText::locate(Ui& ui, const CodeRow& row, lang::Span span, Rect box,
                                     Face face) const {
    const lang::Span shared{std::max(row.span.begin, span.begin), std::min(row.span.end, span.end)};
    if (shared.begin >= shared.end) return std::nullopt;
    return Rect{box.x + row.indent + ui.width(face, source_.text({row.span.begin, shared.begin})),
                box.y, ui.width(face, source_.text(shared)), box.h};
}

}  // namespace interleave::ui
