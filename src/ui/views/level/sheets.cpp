#include "ui/views/level/sheets.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <string_view>
#include <utility>
#include <vector>

namespace interleave::ui {
namespace {

constexpr float kWidestColumn = 880;
constexpr float kNarrowestOfTwo = 480;
constexpr float kColumnGap = 28;

/// Lines that stay together if they can: a paragraph, a list, a table, or a block of code.
struct Passage {
    std::vector<std::string> lines;
    /// What opens it, if it is fenced code. That is not among its lines.
    std::string fence{};

    [[nodiscard]] std::string text(std::size_t from, std::size_t to) const {
        std::string all = fence.empty() ? "" : fence + "\n";
        for (; from < to; ++from) (all += lines[from]) += '\n';
        return all + (fence.empty() ? "\n" : "```\n\n");
    }
};

std::vector<Passage> passages_of(std::string_view text) {
    std::vector<Passage> passages(1);
    for (const auto part : std::views::split(text, '\n')) {
        const std::string line(part.begin(), part.end());
        const bool is_in_code = !passages.back().fence.empty();
        if (line.starts_with("```")) {
            passages.push_back({{}, is_in_code ? "" : line});
        } else if (line.empty() && !is_in_code) {
            passages.emplace_back();
        } else {
            passages.back().lines.push_back(line);
        }
    }
    std::erase_if(passages, [](const Passage& passage) { return passage.lines.empty(); });
    return passages;
}

/// Only a passage that no column could hold is broken.
std::vector<std::string> columns_of(Ui& ui, const std::vector<Passage>& passages, Point room,
                                    const TextStyle& style) {
    const auto fits = [&](const std::string& text) {
        return markdown_size(ui, text, room.x, style).y <= room.y;
    };
    std::vector<std::string> columns(1);
    for (const Passage& passage : passages) {
        const std::size_t count = passage.lines.size();
        const bool stays_whole = fits(passage.text(0, count));
        for (std::size_t from = 0; from < count;) {
            std::size_t to = stays_whole ? count : from + 1;
            if (!columns.back().empty() && !fits(columns.back() + passage.text(from, to)))
                columns.emplace_back();
            while (to < count && fits(columns.back() + passage.text(from, to + 1))) ++to;
            columns.back() += passage.text(std::exchange(from, to), to);
            if (to < count) columns.emplace_back();
        }
    }
    return columns;
}

}  // namespace

std::size_t draw_sheet(Ui& ui, const std::string& text, Rect area, std::size_t sheet,
                       TextStyle style) {
    // It scrolls only if one paragraph is taller than the area.
    Scroll scroll(ui, "result.sheet", area);
    scroll.follow_keys(Key::PageUp, Key::PageDown);
    const std::vector<Passage> passages = passages_of(text);
    const float gap = ui.px(kColumnGap);
    const std::size_t most_across = scroll.width >= 2 * ui.px(kNarrowestOfTwo) + gap ? 2 : 1;
    std::vector<std::string> columns;
    std::size_t across = 1;
    float width = 0;
    for (const auto& [size, count] : {std::pair<float, std::size_t>{20, 1},
                                      {18, 1},
                                      {16, 1},
                                      {16, most_across},
                                      {0, most_across}}) {
        style.size = size;
        across = count;
        width =
            std::min(ui.px(kWidestColumn), std::floor((scroll.width + gap) / real(across) - gap));
        columns = columns_of(ui, passages, {width, area.h}, style);
        if (columns.size() <= across) break;
    }
    const std::size_t sheets = (columns.size() + across - 1) / across;
    const std::size_t first = std::min(sheet, sheets - 1) * across;
    const std::size_t shown = std::min(across, columns.size() - first);
    if (columns.size() == 1)
        scroll.take(std::floor(
            std::max(0.F, area.h - markdown_size(ui, columns.front(), width, style).y) / 3));
    Rect whole = Rect::around(scroll.take(0).centre(), real(shown) * (width + gap) - gap, 0);
    for (std::size_t i = 0; i < shown; ++i) {
        const Rect column{whole.x + real(i) * (width + gap), whole.y, width, 0};
        whole.h = std::max(whole.h, draw_markdown(ui, columns[first + i], column, style));
    }
    scroll.take(whole.h);
    ui.anchor("result.text", whole);
    return sheets;
}

}  // namespace interleave::ui
