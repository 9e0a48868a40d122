// Where the threads of a C program go: a column each if they are few, else cards above code panes.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "ui/kit/widgets.hpp"
#include "ui/panels/dynamic/parts.hpp"

namespace interleave::ui {
namespace {

constexpr float kPaneGap = 6;
/// So many threads are better seen all at once, even if their lines wrap.
constexpr std::size_t kFewThreads = 3;
constexpr float kNarrowestOfFew = 226;
constexpr float kNarrowestOfMany = 380;
constexpr float kComfortableColumn = 246;
/// Room for a line of some sixty characters.
constexpr float kNarrowestPane = 460;
constexpr float kComfortablePane = 400;
constexpr float kNarrowestCard = 226;
constexpr float kCardHeight = 42;
constexpr float kCardGap = 4;
/// More rows of cards than this scroll. The half shows that they do.
constexpr float kMostCardRows = 3.5F;

std::size_t how_many_fit(Ui& ui, float width, float each) {
    return static_cast<std::size_t>(
        std::max(1.F, (width + ui.px(kPaneGap)) / ui.px(each + kPaneGap)));
}

/// Part `index` of `count` equal ones, side by side.
Rect part_of(Ui& ui, Rect area, std::size_t index, std::size_t count) {
    const float gap = ui.px(kPaneGap);
    const float width = std::max(0.F, std::floor((area.w + gap) / real(count) - gap));
    return {area.x + real(index) * (width + gap), area.y, width, area.h};
}

/// Places are kept for threads still to come, so that nothing moves when they do.
std::size_t places_needed(const Stage& stage) {
    return std::max(stage.expected_threads, stage.picture.cast.on_timeline().size());
}

bool has_cards(Ui& ui, float width, const Stage& stage) {
    const std::size_t count = places_needed(stage);
    return count >
           how_many_fit(ui, width, count <= kFewThreads ? kNarrowestOfFew : kNarrowestOfMany);
}

struct CardGrid {
    std::size_t across;
    std::size_t rows;

    [[nodiscard]] bool scrolls() const { return real(rows) > kMostCardRows; }
    [[nodiscard]] float height_shown(Ui& ui) const {
        return std::round(std::min(real(rows), kMostCardRows) *
                          (ui.px(kCardHeight) + ui.px(kCardGap))) -
               ui.px(kCardGap);
    }
};

CardGrid card_grid(Ui& ui, float width, const Stage& stage) {
    const auto divided = [](std::size_t whole, std::size_t by) { return (whole + by - 1) / by; };
    const std::size_t most = how_many_fit(ui, width, kNarrowestCard);
    // Even rows of those expected. A thread beyond them adds a card, and moves no other.
    const std::size_t expected = std::max(stage.expected_threads, kFewThreads + 1);
    const std::size_t across = divided(expected, divided(expected, most));
    return {across, divided(places_needed(stage), across)};
}

/// Takes their room off the top of `area`.
void draw_cards(Ui& ui, Rect& area, const Stage& stage, std::span<const ThreadId> in_panes) {
    const CardGrid grid = card_grid(ui, area.w, stage);
    const float pitch = ui.px(kCardHeight) + ui.px(kCardGap);
    Rect all = area.cut_top(grid.height_shown(ui), ui.px(kPaneGap));
    std::optional<Scroll> scroll;
    if (grid.scrolls()) {
        scroll.emplace(ui, "cards", all);
        all = scroll->take(real(grid.rows) * pitch - ui.px(kCardGap));
    }
    const std::span<const ThreadId> threads = stage.picture.cast.present();
    for (std::size_t seat = 0; seat < places_needed(stage); ++seat) {
        const std::size_t row = seat / grid.across;
        const Rect box = part_of(ui, {all.x, all.y + real(row) * pitch, all.w, ui.px(kCardHeight)},
                                 seat % grid.across, grid.across);
        if (seat >= threads.size()) {
            ui.outline(box, faded(ui.theme->border, 0.6F), 8);
            ui.label(box, Face::Small, faded(ui.theme->muted, 0.7F), "not created yet",
                     Align::Centre);
            continue;
        }
        const ThreadId thread = threads[seat];
        draw_thread_card(ui, box, stage, thread,
                         std::ranges::find(in_panes, thread) != in_panes.end());
        // A card that is cut off may be the one under the pointer, and must not slide away.
        if (scroll && !ImGui::IsWindowHovered() && stage.run().cursor() > 0 &&
            stage.run().past().back().move.thread == thread)
            scroll->reveal(box, stage.play.version());
    }
}

/// As large as lets `box` be so many ems wide and high.
void fit_code(Ui& ui, Rect box, Point ems) {
    ui.fonts.want_code_size(
        std::floor(std::clamp(std::min(box.w / ems.x, box.h / ems.y), ui.px(12), ui.px(15))));
}

void draw_columns(Ui& ui, Rect area, const Stage& stage, std::span<const ThreadId> threads,
                  ColumnKind kind) {
    for (std::size_t i = 0; i < threads.size(); ++i)
        draw_live_column(ui, part_of(ui, area, i, threads.size()), stage, threads[i], kind);
}

}  // namespace

float live_threads_height(Ui& ui, float width, const Stage& stage) {
    return has_cards(ui, width, stage)
               ? card_grid(ui, width, stage).height_shown(ui) + ui.px(kComfortablePane)
               : ui.px(kComfortableColumn);
}

void draw_live_threads(Ui& ui, Rect area, const Stage& stage) {
    const std::span<const ThreadId> present = stage.picture.cast.present();
    if (!has_cards(ui, area.w, stage)) {
        fit_code(ui, part_of(ui, area, 0, present.size()), {27, 21});
        return draw_columns(ui, area, stage, present, ColumnKind::Own);
    }
    const std::size_t panes = how_many_fit(ui, area.w, kNarrowestPane);
    const std::vector<ThreadId> in_panes = stage.spotlight.assign(panes, present);
    draw_cards(ui, area, stage, in_panes);
    // Not by the height, which goes with memory's: the code would change size as it runs.
    fit_code(ui, part_of(ui, {0, 0, area.w, ui.screen.h}, 0, panes), {46, 64});
    draw_columns(ui, area, stage, in_panes, ColumnKind::Pane);
}

}  // namespace interleave::ui
