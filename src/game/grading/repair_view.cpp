#include "game/grading/repair_view.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "io/line_diff.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using io::DiffLine;
using io::Html;

constexpr std::size_t kContextLines = 3;
constexpr std::size_t kMostLinesShown = 400;

bool is_change(const DiffLine& line) {
    return line.kind != DiffLine::Kind::Kept;
}

bool is_near_change(const std::vector<DiffLine>& lines, std::size_t at) {
    const std::size_t first = at - std::min(at, kContextLines);
    const std::span near =
        std::span(lines).subspan(first, std::min(at + kContextLines + 1, lines.size()) - first);
    return std::any_of(near.begin(), near.end(), is_change);
}

void add_line(const DiffLine& line, Html& html) {
    std::string text;
    for (const char byte : shortened(std::string(line.text)))
        text.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
    switch (line.kind) {
        case DiffLine::Kind::Kept:
            html.add(R"(<span data-n="{}">{}</span>)", line.number, text);
            break;
        case DiffLine::Kind::Added:
            html.add(R"(<ins data-n="{}">{}</ins>)", line.number, text);
            break;
        case DiffLine::Kind::Removed: html.add("<del>{}</del>", text); break;
    }
}

Html diff_view(const std::string& original, const std::string& repair) {
    const std::vector<DiffLine> lines = io::diff_lines(original, repair);
    Html html;
    std::size_t shown = 0;
    std::size_t skipped = 0;
    const auto end_gap = [&] {
        if (skipped > 0)
            html.add("<i>{}</i>", lang::counted(std::exchange(skipped, 0), "unchanged line"));
    };
    for (std::size_t i = 0; i < lines.size() && shown < kMostLinesShown; ++i) {
        if (!is_near_change(lines, i)) {
            ++skipped;
            continue;
        }
        end_gap();
        add_line(lines[i], html);
        ++shown;
    }
    end_gap();
    const auto breaks = static_cast<std::size_t>(std::count(repair.begin(), repair.end(), '\n'));
    if (shown == kMostLinesShown || breaks >= io::kMostDiffLines)
        html.add("<i>The rest is too long to show.</i>");
    return html;
}

}  // namespace

Html repair_view(const GradeColumn& column, const GradedAnswer& answer) {
    Html html;
    html.add(R"(<figure><figcaption><span class="tag {}">{}</span> <b>{}</b> <code>{}</code>)"
             R"(<p>{}</p></figcaption><div class="diff">{}</div></figure>)"
             "\n",
             answer.passed ? "ok" : "rejected", answer.passed ? "passed" : "failed",
             column.level->title, column.name(), answer.verdict,
             diff_view(column.level->code, answer.repair));
    return html;
}

}  // namespace interleave::game
