#include "ui/panels/board_plan.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <string_view>
#include <utility>

#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

constexpr float kGap = 8;
constexpr float kNarrowestColumn = 168;
constexpr float kShortestColumn = 170;
constexpr float kNumberedColumn = 215;
/// JetBrains Mono: a character's width, and a row's height, in ems.
constexpr float kCharacterWidth = 0.6F;
constexpr float kRowHeight = 1.44F;
/// An expanded statement adds about this many rows.
constexpr float kRowsOfMicroOps = 3;

struct CodeLine {
    float indent = 0;
    float length = 0;
};

/// "enter critical section", under its statement.
constexpr CodeLine kLongestMicroOp{6, 22};

struct CodeFit {
    float rows = 0;
    /// Of them, those that continue a line.
    float wrapped = 0;
    /// Its indents are halved.
    bool is_squeezed = false;
};

class BoardPlanner {
public:
    BoardPlanner(const Ui& ui, const Stage& stage, const BoardRoom& room)
        : ui_(ui),
          stage_(stage),
          room_(room),
          gap_(ui.px(kGap)),
          count_(stage.machine().thread_count()),
          chrome_(ui.px(stage.presenting ? 58 : 116)),
          spare_rows_(stage.presenting ? 0 : kRowsOfMicroOps),
          needs_(stage.machine(), stage.scene != nullptr, stage.presenting) {
        const lang::Source& source = stage.code.source();
        for (const ThreadId thread : stage.machine().threads()) {
            std::vector<CodeLine>& lines = code_.emplace_back();
            if (stage.presenting && stage.machine().program().has_sections())
                lines.push_back(kLongestMicroOp);
            for (const lang::Span section : code_sections(stage, thread)) {
                std::optional<float> margin;
                for (int line = source.line_of(section.begin); line <= source.line_of(section.end);
                     ++line) {
                    const std::string_view text = source.text(source.line_span(line));
                    const std::size_t blanks = std::min(text.find_first_not_of(" \t"), text.size());
                    if (!margin) margin = real(blanks);
                    lines.push_back({real(blanks) - *margin,
                                     real(lang::count_characters(text.substr(blanks)))});
                }
            }
        }
    }

    BoardPlan plan() {
        // From the back of a hall, code must be a certain share of the screen's height.
        const float least = stage_.presenting
                                ? std::ceil(ui_.screen.h * (count_ <= 3 ? 24.F : 22.F) / 1080)
                                : ui_.px(12);
        const float most = std::max(least, ui_.px(stage_.presenting ? 27 : 17));
        for (float size = most;;
             size = std::max(least, size - ui_.px(stage_.presenting ? 1.5F : 1))) {
            for (const bool is_even : {true, false}) {
                try_above(size, false, is_even);
                if (room_.side_width > 0 && count_ > 2) try_above(size, true, is_even);
            }
            if (count_ <= 4 && !needs_.is_empty()) {
                for (const float share : {0.22F, 0.25F, 0.28F, 0.3F, 0.33F, 0.36F})
                    try_beside(size, share);
            }
            if (size <= least) return std::move(best_);
        }
    }

private:
    /// The worst over the threads, each in a column of its width.
    [[nodiscard]] CodeFit fit_of(float size, std::span<const float> widths) const {
        CodeFit worst;
        for (std::size_t i = 0; i < count_; ++i) {
            const float room = (widths[i] - ui_.px(widths[i] < ui_.px(kNumberedColumn) ? 33 : 52)) /
                               std::round(size * kCharacterWidth);
            const bool is_squeezed =
                room < 30 &&
                std::ranges::any_of(
                    code_[i], [&](CodeLine line) { return line.indent + line.length > room; });
            const float squeeze = is_squeezed ? 0.5F : 1;
            float wrapped = 0;
            for (const CodeLine line : code_[i])
                wrapped += std::max(
                    0.F, std::ceil(line.length /
                                   std::max(4.F, std::floor(room - line.indent * squeeze))) -
                             1);
            worst = {std::max(worst.rows, real(code_[i].size()) + wrapped),
                     std::max(worst.wrapped, wrapped), worst.is_squeezed || is_squeezed};
        }
        // On a projector statements are always expanded, and registers are as large as code.
        worst.rows += stage_.presenting ? kRowsOfMicroOps + 0.5F : 0;
        return worst;
    }

    /// Shares `total` among the columns by the length of their longest lines.
    [[nodiscard]] std::vector<float> widths_by_need(float size, float total) const {
        std::vector<float> widths;
        for (const std::vector<CodeLine>& lines : code_) {
            float longest = 0;
            for (const CodeLine line : lines)
                longest = std::max(longest, line.indent + line.length);
            widths.push_back(std::max(ui_.px(kNarrowestColumn + 30),
                                      ui_.px(45) + longest * size * kCharacterWidth));
        }
        const float growth = total / std::accumulate(widths.begin(), widths.end(), 0.F);
        for (float& width : widths) width = std::floor(width * growth);
        return widths;
    }

    [[nodiscard]] float height_for(float size, float rows) const {
        return std::round(chrome_ + rows * size * kRowHeight);
    }

    /// What is left for the threads and the world.
    Rect cut_frame(BoardPlan& plan, Rect area, float size) const {
        plan.code_size = size;
        if (room_.side_width > 0) plan.side = area.cut_right(room_.side_width, gap_);
        plan.timeline = area.cut_bottom(timeline_height(ui_, stage_), gap_);
        return area;
    }

    /// With `spans_side`, the columns have the whole width, and the panel goes below them.
    void try_above(float size, bool spans_side, bool is_even) {
        const float width =
            room_.area.w - (spans_side || room_.side_width == 0 ? 0 : room_.side_width + gap_);
        const auto most_across = static_cast<std::size_t>(
            std::max(1.F, (width + gap_) / ui_.px(kNarrowestColumn + kGap)));
        const std::size_t bands = (count_ + most_across - 1) / most_across;
        const std::size_t across = (count_ + bands - 1) / bands;
        const float column_width = std::floor((width + gap_) / real(across) - gap_);
        const std::vector<float> widths = is_even
                                              ? std::vector(count_, column_width)
                                              : widths_by_need(size, column_width * real(count_));
        if (!is_even && (bands > 1 || std::ranges::min(widths) < ui_.px(kNarrowestColumn))) return;
        const float rows = fit_of(size, widths).rows;
        const float tallest = std::max(1.F, room_.area.h - timeline_height(ui_, stage_) - gap_ -
                                                (needs_.is_empty() ? 0 : ui_.px(96)));
        for (const float shown :
             {rows + std::max(spare_rows_, 1.1F), rows + 1.1F, rows * 0.8F, rows * 0.6F}) {
            const float wanted = std::max(ui_.px(kShortestColumn), height_for(size, shown));
            const float total = needs_.is_empty()
                                    ? tallest
                                    : std::min(tallest, real(bands) * (wanted + gap_) - gap_);
            BoardPlan plan;
            Rect below = room_.area;
            Rect area = spans_side ? below.cut_top(total, gap_) : Rect{};
            below = cut_frame(plan, below, size);
            if (!spans_side) area = below.cut_top(total, gap_);
            float height = std::floor((total + gap_) / real(bands) - gap_);
            if (bands > 1 && height < ui_.px(kShortestColumn)) {
                plan.scrolled = area;
                height = ui_.px(kShortestColumn);
            }
            Flow flow(area.min(), area.w + 1, gap_);
            for (const float each : widths)
                plan.columns.push_back(flow.place(
                    plan.scrolled ? each - std::ceil(ui_.px(12) / real(across)) : each, height));
            // A panel that short has room for little but its buttons.
            const float cramped =
                spans_side ? 0.15F + std::max(0.F, 1 - plan.side.h / ui_.px(330)) * 4 : 0;
            consider(std::move(plan), below,
                     cramped + (bands > 1 ? 0.3F : 0) + (is_even ? 0 : 0.15F));
        }
    }

    void try_beside(float size, float share) {
        BoardPlan plan;
        Rect area = cut_frame(plan, room_.area, size);
        const float width = std::round(area.w * (count_ == 1 ? 1.4F * share : share));
        const std::size_t on_left = (count_ + 1) / 2;
        if (width < ui_.px(kNarrowestColumn + 20) ||
            area.h / real(on_left) < ui_.px(kShortestColumn))
            return;
        for (const std::size_t stacked : {on_left, count_ - on_left}) {
            if (stacked == 0) break;
            Rect flank =
                plan.columns.empty() ? area.cut_left(width, gap_) : area.cut_right(width, gap_);
            const float height = std::floor((flank.h + gap_) / real(stacked) - gap_);
            for (std::size_t i = 0; i < stacked; ++i)
                plan.columns.push_back(flank.cut_top(height, gap_));
        }
        consider(std::move(plan), area, count_ > 2 ? 0.2F : 0);
    }

    void consider(BoardPlan plan, Rect world, float penalty) {
        const Rect column = plan.columns.front();
        std::vector<float> widths;
        widths.reserve(plan.columns.size());
        for (const Rect each : plan.columns) widths.push_back(each.w);
        const CodeFit fit = fit_of(plan.code_size, widths);
        const float rows_shown = (column.h - chrome_) / (plan.code_size * kRowHeight);
        const float hidden = std::clamp(1 - rows_shown / (fit.rows + 1), 0.F, 1.F);
        const float blank =
            std::clamp(1 - height_for(plan.code_size, fit.rows + spare_rows_) / column.h, 0.F, 1.F);
        plan.world = plan_world(needs_, world, ui_.scale);
        const float size = plan.code_size / ui_.scale;
        // Below 14, each step down costs the reader more than the one before.
        float score = plan.world.score + (stage_.presenting ? 2.2F : 1.5F) * std::log(size) -
                      0.35F * std::max(0.F, 14 - size);
        score -= penalty + 5 * hidden + 0.3F * fit.wrapped + 1.5F * blank;
        for (const auto& [is_so, cost] : {std::pair{hidden > 0, 0.2F},
                                          {rows_shown < fit.rows + spare_rows_ - 0.1F, 0.25F},
                                          {fit.wrapped > 0, 0.5F},
                                          {fit.is_squeezed, 0.4F},
                                          {column.w < ui_.px(kNumberedColumn), 0.4F},
                                          {plan.scrolled.has_value(), 2.F}})
            score -= is_so ? cost : 0;
        if (score <= best_score_) return;
        best_score_ = score;
        best_ = std::move(plan);
    }

    const Ui& ui_;
    const Stage& stage_;
    const BoardRoom& room_;
    float gap_;
    std::size_t count_;
    /// What a column needs besides its code.
    float chrome_;
    /// Rows that are welcome beyond those that the code needs.
    float spare_rows_;
    WorldNeeds needs_;
    /// By thread.
    std::vector<std::vector<CodeLine>> code_;
    BoardPlan best_;
    float best_score_ = -FLT_MAX;
};

}  // namespace

BoardPlan plan_board(const Ui& ui, const Stage& stage, const BoardRoom& room) {
    return BoardPlanner(ui, stage, room).plan();
}

}  // namespace interleave::ui
