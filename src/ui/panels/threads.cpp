// The threads: a column each, or else a card each and turns in the columns.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

void draw_cards(Ui& ui, const CardGrid& grid, const Stage& stage,
                std::span<const ThreadId> in_panes) {
    const std::span<const ThreadId> threads = stage.picture.cast.awaited();
    const float gap = ui.px(CardGrid::kGap);
    const float pitch = ui.px(CardGrid::kHeight) + gap;
    const std::size_t rows = (threads.size() + grid.across - 1) / grid.across;
    Rect all = grid.area;
    std::optional<Scroll> scroll;
    if (const float height = real(rows) * pitch - gap; height > all.h + 1)
        all = scroll.emplace(ui, "cards", all).take(height);
    Flow flow(all.min(), all.w + 1, gap);
    for (const ThreadId thread : threads) {
        const Rect box =
            flow.place(std::floor((all.w + gap) / real(grid.across) - gap), pitch - gap);
        draw_thread_card(ui, box, stage, thread, std::ranges::contains(in_panes, thread));
        // A card that is cut off may be the one under the pointer, and must not slide away.
        if (scroll && !ImGui::IsWindowHovered() && stage.run().cursor() > 0 &&
            stage.run().past().back().move.thread == thread)
            scroll->reveal(box, stage.play.version());
    }
}

/// The first of each kind come first, so that at the start the panes differ.
std::vector<ThreadId> by_novelty(const Stage& stage) {
    std::vector<ThreadId> novel;
    std::vector<ThreadId> others;
    for (const ThreadId thread : stage.picture.cast.awaited()) {
        const bool is_known = std::ranges::any_of(novel, [&](ThreadId earlier) {
            return code_sections(stage, earlier).front() == code_sections(stage, thread).front();
        });
        (is_known ? others : novel).push_back(thread);
    }
    novel.insert(novel.end(), others.begin(), others.end());
    return novel;
}

}  // namespace

void draw_threads(Ui& ui, const BoardPlan& plan, const Stage& stage) {
    std::span<const ThreadId> threads = stage.picture.cast.awaited();
    std::vector<ThreadId> in_panes;
    if (plan.cards) {
        threads = in_panes = stage.spotlight.assign(plan.columns.size(), by_novelty(stage));
        draw_cards(ui, *plan.cards, stage, in_panes);
    }
    for (std::size_t i = 0; i < threads.size(); ++i)
        draw_thread_column(ui, plan.columns[i], stage, threads[i], plan.cards.has_value());
}

}  // namespace interleave::ui
