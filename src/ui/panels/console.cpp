// What the program has printed, and who printed it.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "game/words/names.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

/// Of a long output, only so many of the latest lines can be scrolled back to.
constexpr std::size_t kMostLines = 500;

void add_line(Ui& ui, Scroll& scroll, const Stage& stage, const game::ConsoleLine& line) {
    constexpr int kMostBadges = 3;
    const float step = ui.px(15);
    const float gutter = step * real(std::min(line.printers.size(), kMostBadges)) + ui.px(4);
    const Colour ink = line.is_standard_error ? ui.theme->bad : ui.theme->text;
    std::string_view rest = stage.hides_values ? std::string_view("?") : line.text;
    for (bool is_first = true; is_first || !rest.empty(); is_first = false) {
        Rect row = scroll.take(ui.px(16));
        const Rect margin = row.cut_left(gutter);
        if (is_first && line.is_standard_error)
            ui.label(row.cut_right(ui.px(40)), Face::Small, ui.theme->muted, "stderr",
                     Align::Right);
        std::size_t length = rest.empty() ? 0 : fitting_length(ui, Face::MonoSmall, rest, row.w);
        if (const std::size_t gap = rest.rfind(' ', length);
            length < rest.size() && gap < length + 1)
            length = gap + 1;
        if (Ui::is_visible(row)) {
            ui.text(row.min(), Face::MonoSmall, ink, rest.substr(0, length));
            float x = margin.x + step / 2;
            for (const ThreadId thread : is_first ? line.printers : vm::ThreadSet()) {
                if (x < margin.right() - step / 2)
                    draw_face(ui, {x, margin.centre().y}, thread, ui.px(14));
                x += step;
            }
            ui.tip(margin, [&] {
                return "Printed by " + game::thread_names(stage.machine(), line.printers) + ".";
            });
        }
        rest.remove_prefix(length);
    }
}

}  // namespace

void draw_console(Ui& ui, Rect box, const Stage& stage) {
    const std::vector<game::ConsoleLine>& lines = stage.picture.console;
    ui.card(box);
    ui.anchor("console", box);
    Rect area = box.inset(ui.px(8), ui.px(5));
    const Rect bar = area.cut_top(ui.px(16), ui.px(2));
    draw_caption(ui, bar, "Console");
    if (const std::optional<int> code = stage.picture.exit_code; code && !stage.hides_values)
        ui.label(bar, Face::SmallBold, *code == 0 ? ui.theme->good : ui.theme->warning,
                 fmt::format("exit code {}", *code), Align::Right);
    area.w += ui.px(5);
    Scroll scroll(ui, "console", area);
    const std::size_t first = lines.size() - std::min(lines.size(), kMostLines);
    if (lines.empty() || first > 0)
        ui.label(scroll.take(ui.px(16)), Face::Small, ui.theme->muted,
                 first > 0 ? fmt::format("\u2026 {} earlier lines", first)
                           : "Nothing has been printed yet.");
    for (const game::ConsoleLine& line : std::span(lines).subspan(first))
        add_line(ui, scroll, stage, line);
    scroll.reveal(scroll.take(0), lines.size());
}

}  // namespace interleave::ui
