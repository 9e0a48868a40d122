#include "ui/views/level/code_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <string>
#include <utility>

namespace interleave::ui {
namespace {

constexpr int kLargestCode = 24;
constexpr int kSmallestCode = 11;
constexpr int kMostCodeColumns = 4;
constexpr float kPanelPad = 8;
/// Room for a line number.
constexpr float kNumberRoom = 16;
constexpr float kPanelGap = 10;

void draw_dashes(Ui& ui, Point from, float length, Colour colour) {
    for (float x = 0; x < length; x += ui.px(8))
        ui.fill({from.x + x, from.y, std::min(ui.px(4), length - x), ui.px(1)}, colour);
}

}  // namespace

CodeSheet::CodeSheet(const lang::Program& program, std::span<const lang::Span> parts)
    : code_(program.source.text(), program.dialect), parts_(parts.begin(), parts.end()) {}

CodeSheet::Layout CodeSheet::lay_out(Ui& ui, Point room, float pixels, int columns,
                                     bool has_places) const {
    Layout layout{sized(Typeface::Mono, pixels), {}, {}, {}};
    const float pad = ui.px(kPanelPad);
    const float gap = ui.px(kPanelGap);
    const float pitch = std::round(ui.line(layout.face) * (has_places ? 1.32F : 1.1F));
    const float most_width =
        std::floor((room.x + gap) / real(columns) - gap) - 4 * pad - ui.px(kNumberRoom);
    std::vector<std::vector<CodeRow>> wrapped;
    float width = std::min(most_width, ui.px(200));
    for (const lang::Span part : parts_) {
        wrapped.push_back(code_.wrap(ui, part, layout.face, most_width));
        std::erase_if(wrapped.back(),
                      [](const CodeRow& row) { return row.span.begin == row.span.end; });
        for (const CodeRow& row : wrapped.back())
            width =
                std::max(width, row.indent + ui.width(layout.face, code_.source().text(row.span)));
    }
    width = std::ceil(width) + 4 * pad + ui.px(kNumberRoom);
    int column = 0;
    float y = 0;
    const auto open_panel = [&](bool in_next_column) {
        if (in_next_column) ++column;
        if (in_next_column) y = 0;
        layout.panels.push_back({real(column) * (width + gap), y, width, 2 * pad});
        y += pad;
    };
    for (std::size_t i = 0; i < wrapped.size(); ++i) {
        const float height = real(wrapped[i].size()) * pitch + 2 * pad;
        const bool has_own_column = std::cmp_less(wrapped.size() - i, columns - column);
        open_panel(y > 0 && column + 1 < columns &&
                   (has_own_column || (y + height > room.y && height <= room.y)));
        int line = 0;
        for (const CodeRow& row : wrapped[i]) {
            if (y + pitch + pad > room.y && column + 1 < columns && row.line > 0) open_panel(true);
            line = row.line > 0 ? row.line : line;
            layout.wraps = layout.wraps || row.line == 0;
            Rect& panel = layout.panels.back();
            layout.rows.push_back({row, line, {panel.x + pad, y, width - 2 * pad, pitch}});
            y += pitch;
            panel.h += pitch;
            layout.size = {panel.right(), std::max(layout.size.y, panel.bottom())};
        }
        y += pad + gap;
    }
    return layout;
}

void CodeSheet::fit(Ui& ui, Point room, bool has_places) {
    // Lines are wrapped only where no size of type would do without.
    for (const bool may_wrap : {false, true}) {
        for (int size = kLargestCode; size >= kSmallestCode + (may_wrap ? 0 : 2); --size) {
            for (int columns = std::min(2, static_cast<int>(parts_.size()));
                 columns <= kMostCodeColumns; ++columns) {
                layout_ = lay_out(ui, room, ui.px(real(size)), columns, has_places);
                if (layout_.size.y <= room.y && (may_wrap || !layout_.wraps)) return;
            }
        }
    }
    // It scrolls.
    layout_ = lay_out(ui, room, ui.px(kSmallestCode + 3), 1, has_places);
}

Point CodeSheet::draw_code(Ui& ui, Scroll& scroll, Rect area, bool has_places) {
    if (std::exchange(fitted_to_, area) != area) fit(ui, {scroll.width, area.h}, has_places);
    scroll.follow_keys(Key::PageUp, Key::PageDown);
    scroll.take(std::max(0.F, std::floor((area.h - layout_.size.y) / 3)));
    const Rect sheet =
        Rect::around(scroll.take(layout_.size.y).centre(), layout_.size.x, layout_.size.y);
    ui.anchor("result.code", sheet);
    for (const Rect panel : layout_.panels)
        ui.fill({sheet.x + panel.x, sheet.y + panel.y, panel.w, panel.h}, ui.theme->background, 8);
    for (const PlacedRow& placed : layout_.rows) {
        const Point inset{2 * ui.px(kPanelPad) + ui.px(kNumberRoom),
                          (placed.box.h - ui.line(layout_.face)) / 2};
        if (placed.row.line > 0)
            ui.label(
                {sheet.x + placed.box.x, sheet.y + placed.box.y, inset.x - ui.px(6), placed.box.h},
                Face::MonoSmall, ui.theme->muted, std::to_string(placed.row.line), Align::Right);
        code_.draw(ui, placed.row, sheet.min() + placed.box.min() + inset, layout_.face);
    }
    return sheet.min();
}

void CodeSheet::draw(Ui& ui, Rect area) {
    Scroll scroll(ui, "result.code", area);
    draw_code(ui, scroll, area, false);
}

void CodeSheet::take_keys(Ui& ui, const game::GapQuestion& question) {
    const auto& places = question.answers;
    const auto at = chosen ? places.find(*chosen) : places.end();
    std::optional<game::CodePlace> next;
    if (ui.pressed_or_held(Key::Down))
        next =
            (at == places.end() || std::next(at) == places.end() ? places.begin() : std::next(at))
                ->first;
    if (ui.pressed_or_held(Key::Up))
        next = std::prev(at == places.begin() ? places.end() : at)->first;
    if (next) ui.later([this, next] { chosen = next; });
}

void CodeSheet::draw(Ui& ui, Rect area, const game::GapQuestion& question, bool is_open) {
    using Kind = game::CodePlace::Kind;
    if (is_open) take_keys(ui, question);
    Scroll scroll(ui, "result.code", area);
    const Point origin = draw_code(ui, scroll, area, true);
    const auto splits = [&](int line) { return question.answers.contains({line, Kind::Within}); };
    for (auto row = layout_.rows.begin(); row != layout_.rows.end(); ++row) {
        if (row->row.line == 0) continue;
        Rect line{origin.x + row->box.x, origin.y + row->box.y, row->box.w, row->box.h};
        for (auto rest = row + 1; rest != layout_.rows.end() && rest->row.line == 0; ++rest)
            line.h += rest->box.h;
        // A place between lines takes its share of each that is no place itself.
        const float edge = std::round(row->box.h / 5);
        const float half = std::floor(row->box.h / 2);
        const float above = row != layout_.rows.begin() && splits((row - 1)->line) ? edge : half;
        const Rect between{line.x, line.y - above, line.w,
                           above + (splits(row->line) ? edge : half)};
        for (const auto& [kind, box] :
             {std::pair(Kind::Before, between), {Kind::Within, line.inset(0, edge)}}) {
            const game::CodePlace place{row->line, kind};
            if (!question.answers.contains(place) || (!is_open && chosen != place)) continue;
            const Touch touch = touch_area(
                ui,
                fmt::format("gap.{}.{}", kind == Kind::Within ? "within" : "before", place.line),
                box, is_open);
            if (touch.clicked) ui.later([this, place] { chosen = place; });
            const bool is_lit = chosen == place || touch.hovered;
            const Colour colour =
                !is_open ? ui.theme->good : faded(ui.theme->accent, chosen == place ? 1 : 0.5F);
            if (chosen == place)
                scroll.reveal(box, 2U * static_cast<unsigned>(place.line) + index_of(kind));
            const Point dot{line.x + ui.px(5), kind == Kind::Within ? line.centre().y : line.y};
            ui.disc(dot, ui.px(is_lit ? 6 : 3.5F), is_lit ? colour : faded(ui.theme->accent, 0.8F));
            if (kind == Kind::Within) {
                const Rect frame{line.x + ui.px(12), line.y + ui.px(2), line.w - ui.px(12),
                                 line.h - ui.px(4)};
                ui.fill(frame, faded(colour, is_lit ? 0.36F : 0.2F), 5);
                if (is_lit) ui.outline(frame, colour, 5, 2);
            } else if (is_lit) {
                ui.fill({dot.x, dot.y - ui.px(1), line.w - ui.px(5), ui.px(3)}, colour, 2);
            } else {
                draw_dashes(ui, dot, line.w - ui.px(5), faded(ui.theme->accent, 0.35F));
            }
        }
    }
}

}  // namespace interleave::ui
