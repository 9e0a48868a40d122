#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "game/words/names.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/dynamic/parts.hpp"

namespace interleave::ui {
namespace {

using game::Life;

constexpr float kGap = 6;
constexpr float kNarrowestColumn = 226;
constexpr float kShortestColumn = 112;
constexpr float kComfortableColumn = 170;

struct Grid {
    std::size_t across;
    std::size_t rows;
};

Grid grid_for(Ui& ui, float width, std::size_t count) {
    const auto most = static_cast<std::size_t>(
        std::max(1.F, (width + ui.px(kGap)) / ui.px(kNarrowestColumn + kGap)));
    const std::size_t rows = (count + most - 1) / most;
    return {(count + rows - 1) / rows, rows};
}

/// Those that are running. Once none is, the last to run keeps its column.
std::vector<ThreadId> threads_with_columns(const Stage& stage) {
    std::vector<ThreadId> threads;
    for (const ThreadId thread : stage.picture.cast.present()) {
        if (stage.picture.cast.life_of(thread) == Life::Alive ||
            stage.run().fault().thread == thread || !stage.play.other_moves(thread).empty())
            threads.push_back(thread);
    }
    if (threads.empty())
        threads.push_back(stage.run().cursor() > 0 ? stage.run().past().back().move.thread
                                                   : ThreadId{});
    return threads;
}

/// A chip for each thread that has ended. Takes its room off the bottom of `area`.
void draw_ended(Ui& ui, Rect& area, const Stage& stage, const std::vector<ThreadId>& columns) {
    const auto lay_out = [&](Point origin, bool has_names, bool draws) {
        Flow flow(origin, area.w, ui.px(kGap));
        for (const ThreadId thread : stage.picture.cast.present()) {
            if (std::ranges::find(columns, thread) != columns.end()) continue;
            const Life life = stage.picture.cast.life_of(thread);
            const bool is_stopped = life == Life::Stopped;
            const char* word = is_stopped ? "\u2717 stopped by exit"
                                          : (life == Life::Joined ? "\u2713 joined" : "finished");
            const std::string name = has_names ? stage.machine().name_of(thread) : "";
            Rect chip = flow.place(
                ui.px(42) + ui.width(Face::SmallBold, name) + ui.width(Face::Small, word),
                ui.px(24));
            if (!draws) continue;
            ui.anchor("ended." + std::to_string(ui.seat_of(thread)), chip);
            if (life != Life::Joined) ui.fill(chip, ui.theme->panel, 12);
            ui.outline(chip, is_stopped ? ui.theme->warning : ui.theme->border, 12);
            ui.tip(chip, [&] {
                return game::thread_name(stage.machine(), thread) +
                       (is_stopped             ? " was still running when the program exited."
                        : life == Life::Joined ? " has ended, and has been joined."
                                               : " has ended, and nobody has joined it.");
            });
            ui.badge(chip.cut_left(ui.px(25), ui.px(1)).centre(), thread);
            chip.cut_left(ui.label(chip, Face::SmallBold, ui.colour_of(thread), name) + ui.px(6));
            ui.label(chip, Face::Small,
                     is_stopped ? ui.theme->warning
                                : (life == Life::Joined ? ui.theme->muted : ui.theme->good),
                     word);
        }
        return flow.height();
    };
    const bool has_names = lay_out({}, true, false) < ui.px(60);
    if (const float height = lay_out({}, has_names, false); height > 0)
        lay_out(area.cut_bottom(height, ui.px(kGap)).min(), has_names, true);
}

void draw_columns(Ui& ui, Rect area, const Stage& stage, const std::vector<ThreadId>& threads) {
    const float gap = ui.px(kGap);
    const Grid grid = grid_for(ui, area.w, threads.size());
    float height = std::floor((area.h + gap) / real(grid.rows) - gap);
    std::optional<Scroll> scroll;
    if (height < ui.px(kShortestColumn) && grid.rows > 1) {
        height = ui.px(kShortestColumn);
        scroll.emplace(ui, "threads", area);
        area = scroll->take(real(grid.rows) * (height + gap) - gap);
    }
    const float width = std::floor((area.w + gap) / real(grid.across) - gap);
    // As large as leaves room for a usual line, and for a dozen of them.
    ui.fonts.want_code_size(
        std::floor(std::clamp(std::min(width / 27, height / 21), ui.px(12), ui.px(15))));
    for (std::size_t i = 0; i < threads.size(); ++i) {
        const std::size_t row = i / grid.across;
        const Rect box{area.x + real(i % grid.across) * (width + gap),
                       area.y + real(row) * (height + gap), width, height};
        draw_live_column(ui, box, stage, threads[i]);
        if (scroll && stage.run().cursor() > 0 &&
            stage.run().past().back().move.thread == threads[i])
            scroll->reveal(box, stage.play.version());
    }
}

}  // namespace

void draw_dynamic_stage(Ui& ui, Rect area, const Stage& stage) {
    const float gap = ui.px(kGap);
    Rect strip = area.cut_bottom(timeline_height(ui, stage), gap);
    if (stage.picture.can_print && !stage.has_console_apart)
        draw_console(ui, strip.cut_right(std::round(strip.w * 0.32F), gap), stage);
    draw_timeline(ui, strip, stage);

    const std::vector<ThreadId> threads = threads_with_columns(stage);
    // Memory gets what it asks for, as long as the columns stay comfortable.
    const float for_columns =
        real(grid_for(ui, area.w, threads.size()).rows) * ui.px(kComfortableColumn + kGap) +
        ui.px(70);
    const float least = std::round(area.h * 0.33F);
    const float most = std::clamp(area.h - for_columns, least, std::round(area.h * 0.5F));
    draw_boxes(ui, area.cut_bottom(std::clamp(boxes_height(ui, area.w, stage), least, most), gap),
               stage);
    draw_ended(ui, area, stage, threads);
    draw_columns(ui, area, stage, threads);
}

}  // namespace interleave::ui
